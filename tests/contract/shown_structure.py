from netcore.analyses.network.outside import IN_COMMON
from netcore.analyses.structure.central import EVERY_MEASURE
from netcore.analyses.structure.centralities import CENTRALITIES
from netcore.analyses.structure.core import CORE
from netcore.analyses.structure.distances import DISTANCES
from netcore.analyses.structure.distributions import DISTRIBUTIONS
from netcore.analyses.structure.patterns import AGAINST_CHANCE
from netcore.analyses.structure.percentiles import PERCENTILES
from netcore.analyses.structure.shape import NETWORK
from tests.contract import Command

COMMANDS = [
    Command("structure DATA --alpha 0.2", EVERY_MEASURE, "nodes", {"alpha": 0.2}),
    Command("structure DATA --table network --seed 3", NETWORK, "network", {"seed": 3}),
    Command("structure DATA --table core", CORE, "members"),
    Command("structure DATA --table centralities", CENTRALITIES, "centralities"),
    Command("structure DATA --table chance", AGAINST_CHANCE, "chance"),
    Command("structure DATA --table percentiles", PERCENTILES, "percentiles"),
    Command("structure DATA --table distances", DISTANCES, "every-pair"),
    Command("structure DATA --table outside", IN_COMMON, "outside"),
    Command("structure DATA --table fits", DISTRIBUTIONS, "fits"),
    Command("structure DATA --table parameters", DISTRIBUTIONS, "parameters"),
    Command(
        "structure DATA --table tails --variable size", DISTRIBUTIONS, "tails", {"variable": "size"}
    ),
]
