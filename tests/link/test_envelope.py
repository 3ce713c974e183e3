import base64
import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tabwarden.link.envelope import Event, Framing, Malformed, Request, Response, decode, encode

names = st.text(min_size=1, max_size=100)
values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=8,
)
messages = (
    st.builds(Request, id=names, method=names, params=values)
    | st.builds(Response, id=names, result=values)
    | st.builds(Event, name=names, data=values)
)


@given(messages, st.sampled_from(Framing))
def test_a_message_survives_each_framing(message, framing):
    assert decode(encode(message, framing)) == (message, framing)


@given(st.text() | st.binary() | st.binary().map(lambda data: base64.b64encode(data).decode()))
def test_noise_is_malformed(frame):
    with pytest.raises(Malformed):
        decode(frame)


@given(messages, st.sampled_from(["v", "type", "id", "method", "name", "error"]), values)
def test_a_damaged_message_is_refused_or_still_well_formed(message, field, value):
    with suppress(Malformed):
        decoded, _ = decode(json.dumps(message.model_dump() | {field: value}))
        assert decode(encode(decoded, Framing.TEXT))[0] == decoded


def test_deep_nesting_is_refused():
    with pytest.raises(Malformed, match="recursion limit"):
        decode('{"type":"event","name":"x","data":' + "[" * 1_000_000)


def test_the_complaint_does_not_quote_the_message():
    with pytest.raises(Malformed) as refusal:
        decode('{"type":"request","id":["hunter2"],"method":"m"}')
    assert "id" in str(refusal.value)
    assert "hunter2" not in str(refusal.value)
