import pytest

from netcore.analyses import costs

OVER_ALL_PAIRS = [
    costs.all_pairs,
    costs.cascades,
    costs.standing,
    costs.stresses,
    costs.structure,
    costs.tipping_points,
]


@pytest.mark.parametrize("estimate", OVER_ALL_PAIRS)
def test_work_on_all_pairs_is_a_job_when_large_however_few_the_links(estimate):
    assert not costs.is_slow(estimate(costs.Size(nodes=18, links=306)))
    assert costs.is_slow(estimate(costs.Size(nodes=3000, links=0)))
    assert costs.is_slow(estimate(costs.Size(nodes=700, links=700 * 699)))


def test_a_slider_on_a_thousand_banks_waits_for_no_job():
    assert not costs.is_slow(costs.cascades(costs.Size(nodes=1000, links=100_000)))


def test_one_cascade_needs_no_job_at_full_size():
    assert not costs.is_slow(costs.cascades(costs.Size(nodes=10_000, links=200_000), triggers=1))
