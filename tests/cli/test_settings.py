import json
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given
from hypothesis import settings as trials
from hypothesis import strategies as st

from obo_console import OboError, settings
from obo_console.ui.run import checked_settings


def write(text):
    settings.write_private(settings.settings_file(), text)


def test_config_says_where_each_value_came_from_and_no_password(obo):
    write('# Mine\ntheme = "light"\n[fix.firms.F1]\nfirm = 551\npassword = "sesame"\n')
    done = obo("config", "--json")
    sources = {row["setting"]: row["from"] for row in map(json.loads, done.stdout.splitlines())}
    assert sources["theme"].endswith("settings.toml, line 2")
    assert sources["bell"] == "default"
    assert "sesame" not in done.stdout + obo("config").stdout


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('bell = true\ntheme = "light', "settings.toml"),
        ("\nbell = 3", "line 2: bell: Expected `bool`"),
        ("\n\nbel = true", "line 3: bel"),
        ('theme = "pink"', "line 1: there is no theme 'pink'"),
        ('[keys.trigger]\nannounce = "z"\nendorse = "z"', "line 3: 'z' is the key of both"),
    ],
)
def test_a_bad_file_gets_its_line_and_the_cause(text, said):
    write(text)
    with pytest.raises(OboError) as raised:
        checked_settings()
    assert said in str(raised.value)


def test_keeping_a_theme_leaves_the_rest_of_the_file():
    write('# Mine\n[keys.trigger]\nendorse = "z"\n')
    for name in ("light", "amber"):
        settings.keep_theme(name)
    assert settings.settings_file().read_text() == 'theme = "amber"\n# Mine\n[keys.trigger]\nendorse = "z"\n'


NAMES = st.sampled_from([*settings.ABOUT, "keys.trigger.endorse", "keys.x", "keys", "fix.firms.A.firm", "fix"])
VALUES = st.one_of(st.text().map(json.dumps), st.integers().map(str), st.sampled_from(["true", "[]", '["a", 1]', "{}"]))


@trials(deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(st.lists(st.one_of(st.tuples(NAMES, VALUES).map(" = ".join), st.text()), max_size=4))
def test_any_file_gives_settings_or_a_clear_refusal(lines):
    write("\n".join(lines))
    with suppress(OboError):
        assert len(list(settings.explained(checked_settings()))) >= len(settings.ABOUT)
