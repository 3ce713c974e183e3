from collections import Counter

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QAbstractItemModelTester

from tabwarden.feeds import Row
from tabwarden.ui.widgets.model import Column, Grouping, RowsModel
from tabwarden.ui.widgets.table import Table
from tests.rig.window import cells


class Thing(Row):
    name: str = ""
    rank: int = 0
    group: int = 0


def new_model():
    columns = [Column("Id", lambda thing: thing.id), Column("Name", lambda thing: thing.name)]
    grouping = Grouping(lambda thing: thing.group, lambda group, size: f"{group}: {size}")
    return RowsModel(columns, lambda thing: (thing.rank, thing.id), grouping)


@pytest.fixture
def table(qapp, qtbot):
    view = Table("Things", new_model())
    qtbot.addWidget(view)
    return view


ids = st.sampled_from("abcdefg")
things = st.builds(Thing, id=ids, rank=st.integers(0, 4), group=st.integers(0, 2))
steps = st.lists(
    st.tuples(st.lists(things, max_size=4), st.lists(ids, max_size=3), st.none() | ids), max_size=8
)


@settings(max_examples=60, suppress_health_check=list(HealthCheck))
@given(steps)
def test_order_headings_and_selection_stay_right_through_any_changes(qapp, steps):
    table, truth, chosen = Table("Things", new_model()), {}, set()
    model = table.rows
    QAbstractItemModelTester(model, QAbstractItemModelTester.FailureReportingMode.Warning, table)
    for put, removed, pick in steps:
        removed = [each for each in removed if each not in {thing.id for thing in put}]
        model.apply(put, removed)
        truth = {key: each for key, each in truth.items() if key not in removed} | {
            each.id: each for each in put
        }
        chosen &= set(truth)
        expected = sorted(truth.values(), key=lambda each: (each.group, each.rank, each.id))
        assert [line.row for line in model.lines if line.row] == expected
        assert [line.group for line in model.lines if not line.row] == sorted(
            {each.group for each in expected}
        )
        assert {each.id for each in table.selected()} == chosen
        if pick in truth:
            flags = (
                QItemSelectionModel.SelectionFlag.Select | QItemSelectionModel.SelectionFlag.Rows
            )
            table.selectionModel().select(model.index(model.place_of(pick), 0), flags)
            chosen.add(pick)
    table.deleteLater()


directions = st.sampled_from(Qt.SortOrder)
actions = st.lists(
    st.tuples(st.just("apply"), st.lists(things, max_size=4), st.lists(ids, max_size=2))
    | st.tuples(st.just("sort"), st.sampled_from([-1, 0]), directions)
    | st.tuples(st.just("filter"), st.integers(0, 3))
    | st.tuples(st.just("hold"), st.booleans()),
    max_size=14,
)


@settings(max_examples=200, suppress_health_check=list(HealthCheck))
@given(actions, st.booleans())
def test_equal_rows_keep_their_order_through_sorts_filters_and_holds(qapp, actions, stay_grouped):
    grouping = Grouping(lambda thing: thing.group, lambda group, size: "", stay_grouped)
    model = RowsModel([Column("Rank", lambda thing: str(thing.rank))], None, grouping)
    rows, came, hidden, column, direction = {}, {}, None, -1, None
    for action, *given_ in actions:
        if action == "apply":
            model.apply(*given_)
            for gone in given_[1]:
                rows.pop(gone, None), came.pop(gone, None)
            rows |= (touched := {each.id: each for each in given_[0]})
        elif action == "filter":
            hidden, touched = given_[0], rows
            model.filter(lambda thing, hidden=hidden: thing.rank != hidden)
        elif action == "sort":
            (column, direction), touched = given_, {}
            model.sort(*given_)
        else:
            touched = {}
            model.hold_order(*given_)
        came = {key: rows[key] for key in came | touched if rows[key].rank != hidden}
        shown = [line.row for line in model.lines if line.row]
        assert all(model.lines[model.place_of(key)].row is row for key, row in came.items())
        assert len(shown) == len(came)
        if model.held:
            continue
        expected = list(came.values())
        if column == 0:
            descending = direction == Qt.SortOrder.DescendingOrder
            expected.sort(key=lambda each: each.rank, reverse=descending)
        grouped = stay_grouped or column < 0
        assert shown == sorted(expected, key=lambda each: grouped and each.group)
        sizes = Counter(each.group for each in expected if grouped)
        assert {line.group: line.size for line in model.lines if not line.row} == sizes


def test_a_chosen_sort_and_a_filter_apply_to_rows_that_come_later(table):
    table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    table.rows.filter(lambda thing: thing.name != "hidden")
    table.rows.apply(
        [Thing(id=str(n), name=name) for n, name in enumerate(["b", "hidden", "C", "a"])]
    )
    assert [name for _, name in cells(table)] == ["C", "b", "a"]


def test_scroll_stays_put_when_the_current_row_goes_and_others_change(qapp, table):
    table.rows.apply([Thing(id=f"{n:03}") for n in range(300)])
    table.show()
    table.select("010")
    qapp.processEvents()
    table.verticalScrollBar().setValue(2000)
    table.rows.apply([Thing(id="new", rank=1), Thing(id="200", name="renamed")], ["010"])
    qapp.processEvents()
    assert table.verticalScrollBar().value() == 2000
    assert table.selected() == []


def test_markup_stays_text_in_a_tooltip(table):
    markup = "<img src=x><b>bold</b> &amp;"
    table.rows.apply([Thing(id="1", name=markup)])
    shown = QTextDocument()
    shown.setHtml(table.rows.index(1, 1).data(Qt.ItemDataRole.ToolTipRole))
    assert shown.toPlainText() == markup


def test_a_click_on_a_heading_sorts_once(qapp):
    asked = []
    column = Column("Rank", str, sort=lambda thing: asked.append(thing.id) or thing.rank)
    table = Table("Things", RowsModel([column]))
    table.rows.apply([Thing(id="a", rank=2), Thing(id="b", rank=1)])
    for order, expected in zip(Qt.SortOrder, ("ba", "ab"), strict=True):
        asked.clear()
        table.sortByColumn(0, order)
        assert "".join(line.row.id for line in table.rows.lines) == expected
        assert asked == ["a", "b"]
