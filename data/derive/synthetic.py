"""Writes the four synthetic folders.

Run it from the project's root: `python -m data.derive.synthetic`.
"""

from netcore.io.folder import dataset_files
from netcore.io.panels.panel import panel_files
from netcore.io.prices.series import series_files
from netcore.paths import bundled_folder
from netcore.synthetic.banks import synthetic_banks
from netcore.synthetic.groups import synthetic_groups
from netcore.synthetic.panel import synthetic_panel
from netcore.synthetic.returns import synthetic_returns


def main() -> None:
    folders = {
        "synthetic-banks": dataset_files(synthetic_banks()),
        "synthetic-groups": dataset_files(synthetic_groups()),
        "synthetic-returns": series_files(synthetic_returns()),
        "synthetic-panel": panel_files(synthetic_panel()),
    }
    for name, files in folders.items():
        (bundled_folder() / name).mkdir(exist_ok=True)
        for file_name, content in files.items():
            (bundled_folder() / name / file_name).write_bytes(content)


if __name__ == "__main__":
    main()
