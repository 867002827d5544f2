from netcore.analyses.bank import BANK
from netcore.short_names import width
from pages.bank.neighbourhood import draw
from tests.netcore.analyses.test_bank import ask


def test_a_long_name_beside_a_bank_is_broken_and_loses_no_letter():
    name = "中国工商银行（欧洲）卢森堡分行"
    rows = ask("A").answer(BANK).pictures["neighbourhood"].rows
    drawn = draw(rows, "A", "A", {"A": "A", "B": name, "D": "D"})
    texts = [label["text"] for label in drawn["layout"]["annotations"]]
    lines = [text for text in texts if text in name]
    assert "".join(lines) == name
    assert max(map(width, lines)) <= 27
