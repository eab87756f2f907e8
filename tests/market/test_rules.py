import pytest

from obo_console.market.errors import Refusal
from obo_console.market.rules import Rules, read_setting, settings, written


@pytest.mark.parametrize("name", settings())
def test_a_written_setting_reads_back(name):
    field, value = read_setting(name, written(Rules(), name))
    assert getattr(Rules(), field) == value


@pytest.mark.parametrize(
    ("name", "text"), [("dpm-share", "101"), ("round-lot", "0"), ("change-small", "-1/8"), ("flex-purge", "3pm")]
)
def test_a_setting_out_of_its_range_is_refused(name, text):
    with pytest.raises(Refusal, match="Write"):
        read_setting(name, text)
