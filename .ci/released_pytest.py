"""A pytest plugin that holds today's package to what a release's tests show was promised.

Those tests also assert things that are free to change: the wording of messages, the number of
warnings, and that a name is unknown which has since been given a meaning. So the `match` of
`pytest.raises` and `pytest.warns` is ignored, which leaves the class of the error or warning to be
checked, and the tests in `NOT_PROMISED` do not run. Today's own copies of those tests check the
rest of what they assert.
"""

from collections.abc import Callable

import pytest

# The start of a test's name, and why a later version may fail it.
NOT_PROMISED = {
    'test_a_mistake_is_named["jaccard"]': 'it takes "identity" for a measure that does not exist',
    "test_a_result_too_large_is_refused_before_the_work": "it reads a message's wording too",
    "test_a_warning_points_to_the_caller": "it allows exactly one warning",
}


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Skips what is not promised, and lets the examples of the release's docs give new warnings."""
    for name, reason in NOT_PROMISED.items():
        named = [item for item in items if item.name.startswith(name)]
        assert named, f"the release has no test called {name}"
        for item in named:
            item.add_marker(pytest.mark.skip(reason=reason))
    for item in items:
        if item.path.name == "test_docs.py":
            item.add_marker(pytest.mark.filterwarnings("ignore::lcs.LcsWarning"))


def ignoring_match(check: Callable[..., object]) -> Callable[..., object]:
    """`pytest.raises` or `pytest.warns`, with any wording accepted."""
    return lambda expected, match=None: check(expected)


@pytest.fixture(autouse=True)
def any_wording(monkeypatch: pytest.MonkeyPatch) -> None:
    """Makes every test accept any wording."""
    monkeypatch.setattr(pytest, "raises", ignoring_match(pytest.raises))
    monkeypatch.setattr(pytest, "warns", ignoring_match(pytest.warns))
