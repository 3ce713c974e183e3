from tabwarden.wording import count, duration, one_line, size


def test_durations_use_the_largest_useful_unit():
    seconds = [-1, 59.4, 59.6, 720, 3599, 5400, 3 * 86400]
    assert [duration(each) for each in seconds] == [
        "0 s",
        "59 s",
        "1 min",
        "12 min",
        "1 h",
        "1 h 30 min",
        "3 days",
    ]


def test_sizes_round_into_the_next_unit():
    assert [size(each) for each in (0, 999_999, 52e6, 1.23e9)] == [
        "0 B",
        "1.0 MB",
        "52 MB",
        "1.2 GB",
    ]


def test_counts_agree_with_their_noun():
    assert [count(1, "tab"), count(1200, "crash", "crashes")] == ["1 tab", "1,200 crashes"]


def test_page_text_cannot_steer_a_terminal_or_reverse_a_line():
    assert one_line("a\x1b[2J\nb\u202ec\x9b") == "a [2J b c "
    assert one_line("abcdef", 4) == "abc…"
