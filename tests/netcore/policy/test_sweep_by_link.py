"""Trying only the links gives what trying every pair does."""

import numpy as np
import pytest

from netcore.policy.channels import Channels
from netcore.policy.sweep import Dial, each_onset, onset
from tests.netcore.contagion.scenario import random_case


@pytest.mark.parametrize("of_losses", [False, True])
def test_only_the_links_need_be_tried(of_losses):
    ends = 0
    for seed in range(30):
        _, network, shock = random_case(seed, transfers=False)
        network = network.with_losses(2.5 * abs(network.scenario_losses))
        dial = Dial(Channels(network, shock), network.scenario_losses if of_losses else None)
        by_link = each_onset(dial, with_end=True)
        by_pair = onset(dial, np.eye(len(network), dtype=bool), with_end=True)
        np.testing.assert_allclose(by_link, by_pair, atol=1e-9)
        ends += np.isfinite(by_pair.until).sum()
    assert ends > 10
