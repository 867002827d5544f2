from netcore.analyses.briefing.report import BRIEFING

# Or the page would open on the scenarios that were saved last.
QUICK = {BRIEFING: {"chosen": "yes"}}
