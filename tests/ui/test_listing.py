from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PySide6.QtWidgets import QWidget

from tabwarden.feeds import Row
from tabwarden.ui.widgets.listing import Listing, matches
from tabwarden.ui.widgets.model import Column, RowsModel


class Named(Row):
    name: str


ids, words = st.sampled_from("12345"), st.text("aB ß", max_size=3)
rows = st.lists(st.builds(Named, id=ids, name=st.text("Abs", max_size=3)), max_size=4)


@settings(max_examples=100, suppress_health_check=list(HealthCheck))
@given(st.lists(words | st.tuples(rows, st.lists(ids, max_size=2)), max_size=8))
def test_the_rows_shown_are_those_that_match_now_whatever_came_first(qapp, steps):
    model, truth = RowsModel([Column("Name", lambda each: each.name)]), {}
    listing = Listing("Rows", model, run=print, empty=QWidget(), searched=lambda each: each.name)
    for step in steps:
        if isinstance(step, str):
            listing.filter.setText(step)
        else:
            put, removed = step
            listing.apply(put, removed)
            truth = {key: name for key, name in truth.items() if key not in removed}
            truth |= {each.id: each.name for each in put}
        assert {line.row.id: line.row.name for line in model.lines} == {
            key: name for key, name in truth.items() if matches(listing.filter.text(), name)
        }
