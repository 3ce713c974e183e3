import gc

from tabwarden.feeds import Row
from tabwarden.ui.garbage import Turnover


def test_rows_that_replace_others_do_not_pile_up_for_one_long_collection():
    rows, turnover = [Row(id=str(n)) for n in range(5000)], Turnover()
    gc.collect(1)
    for at in range(len(rows)):
        rows[at] = Row(id=str(at))
        turnover.add(1)
    young = [each for age in (0, 1) for each in gc.get_objects(age) if type(each) is Row]
    assert len(young) < 500
