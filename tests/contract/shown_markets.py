from netcore.analyses.markets.cores import CORES
from netcore.analyses.markets.factors import FACTORS_AND_NOISE
from netcore.analyses.markets.history import HISTORY
from netcore.analyses.markets.links import LINKS
from netcore.analyses.markets.matrix import MATRIX
from netcore.analyses.markets.shape import SHAPE
from tests.contract import Command
from tests.shares import store_shares

store = store_shares
SHARES = {"series": "shares"}
QUICK = dict.fromkeys([LINKS, MATRIX, SHAPE, FACTORS_AND_NOISE], SHARES) | {
    CORES: SHARES | {"forgive": "country"},
    HISTORY: SHARES | {"window": 120},
}
COMMANDS = [
    Command("markets shares", LINKS, "edges-by-id", SHARES),
    Command("markets shares --part tree", LINKS, "edges-by-id", SHARES | {"part": "tree"}),
    Command("markets shares --factors 9", LINKS, "edges-by-id", SHARES | {"factors": 9}),
    Command("markets shares --table factors", FACTORS_AND_NOISE, "factors", SHARES),
    Command("markets shares --table network", SHAPE, "network", SHARES),
    Command("markets shares --table sub-networks", SHAPE, "sub-networks", SHARES),
    Command("markets shares --table sample", SHAPE, "sample", SHARES),
    Command("markets shares --table banks", SHAPE, "banks-by-id", SHARES),
    Command("markets shares --table cores --forgive country", CORES, "cores-by-flag", QUICK[CORES]),
    Command(
        "markets shares --table rolling --window 120", HISTORY, "windows-by-id", QUICK[HISTORY]
    ),
]
