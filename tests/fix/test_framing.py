from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from obo_console.fix import limits
from obo_console.fix.framing import Flaw, Framer
from obo_console.fix.wire import Message, encode, to_bytes
from tests.fix.client import frame, unframe

quick = settings(deadline=None, max_examples=60, database=None)
values = st.binary(min_size=1, max_size=20).map(lambda value: value.replace(b"\x01", b"?"))
messages = st.builds(
    lambda text, data: frame("FIX.4.4", [(35, "0"), (58, text), (95, len(data)), (96, data)]),
    values,
    st.sampled_from([b"\x0110=000\x01", b"8=FIX.4.4\x019=5\x01"]) | st.binary(min_size=1, max_size=20),
)
scraps = st.sampled_from([b"8", b"8=FI", b"8=FIX.4.2\x01", b"9=", b"12", b"\x01", b"35=0\x01", b"10=000\x01"])
streams = st.lists(messages | scraps | st.binary(max_size=12), max_size=10).map(b"".join)
HEARTBEAT = frame("FIX.4.4", [(35, "0")])


def in_pieces(stream, cuts):
    framer, edges = Framer(), sorted({0, len(stream), *(cut % (len(stream) + 1) for cut in cuts)})
    return [found for start, end in pairwise(edges) for found in framer.feed(stream[start:end])]


@quick
@given(streams, st.lists(st.integers(0, 2000)))
def test_parsing_does_not_depend_on_where_the_stream_is_cut(stream, cuts):
    assert in_pieces(stream, cuts) == in_pieces(stream, range(len(stream))) == Framer().feed(stream)


@quick
@given(st.lists(messages, max_size=5), st.lists(st.integers(0, 2000)))
def test_whole_messages_come_out_as_they_went_in(sent, cuts):
    assert in_pieces(b"".join(sent), cuts) == sent
    assert not any(Message(message).fault for message in sent)


@quick
@given(st.text(min_size=1).filter(lambda text: "\x01" not in text), values)
def test_text_of_any_alphabet_reads_back_with_the_right_length_and_checksum(text, raw):
    fields = {35: "8", 58: text, 11: raw.decode(errors="surrogateescape")}
    written = encode("FIX.4.2", fields)
    assert Framer().feed(written) == [written]
    assert fields.items() <= unframe(written)[0].items()
    assert (Message(written).fields[58], to_bytes(Message(written).fields[11])) == (text, raw)


@quick
@given(
    st.lists(
        st.tuples(st.sampled_from([0, 34, 58, 95, 96, "x", "", "9" * 30]), st.binary(max_size=6) | st.integers(0, 40))
    )
)
def test_any_framed_bytes_give_fields_or_a_fault(pairs):
    message = Message(frame("FIX.4.4", [(35, "D"), *pairs]))
    assert message.kind == "D"
    assert message.fault is None or message.fault.text


def test_a_value_cannot_add_a_field():
    assert unframe(encode("FIX.4.4", {35: "8", 58: "a\x0144=1"}))[0] == {8: "FIX.4.4", 9: "17", 35: "8", 58: "a␁44=1"}


@pytest.mark.parametrize(
    "garbled",
    [
        HEARTBEAT[:-4] + b"999\x01",
        HEARTBEAT.replace(b"9=5", b"9=4"),
        HEARTBEAT.replace(b"9=5", b"9=12"),
        HEARTBEAT.replace(b"9=5", b"9=-5"),
        HEARTBEAT[:-9],
        frame("FIX.4.4", [(34, 1), (35, "0")]),
    ],
)
def test_a_garbled_message_does_not_take_the_next_with_it(garbled):
    assert Framer().feed(garbled + HEARTBEAT) == [Flaw.GARBLED, HEARTBEAT]


def test_size_is_limited_before_the_body_arrives():
    longest = frame("FIX.4.4", [(35, "0"), (58, "x" * (limits.MESSAGE_BYTES - 9))])
    assert Framer().feed(longest + b"8=FIX.4.4\x019=8193\x01" + HEARTBEAT) == [longest, Flaw.TOO_LONG]


def test_noise_is_limited():
    assert Framer().feed(b"x" * (limits.NOISE_BYTES + 1) + HEARTBEAT) == [Flaw.GARBLED, Flaw.NOISE]
