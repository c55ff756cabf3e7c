"""The work behind `study`."""

from pathlib import Path

from refimpl.cli.commands.study import Study
from refimpl.cli.files import folder_named, require_folder, require_writable
from refimpl.cli.outcome import OK, Files, Outcome
from refimpl.kernel import json_text
from refimpl.report import studies
from refimpl.studies import running


def study(asked: Study) -> Outcome:
    name, seed, full = asked.name, asked.seed, asked.full
    folder = folder_named(asked.folder or f"refimpl-study-{name}{'-full' * full}-{seed}")
    require_folder(folder)
    if folder.is_dir():
        require_writable([str(folder / "runs.csv"), str(folder / "summary.csv")])
    records, summary = running.run(name, seed, full, asked.jobs, asked.scheduler)
    files: Files = {
        folder / "runs.csv": studies.as_csv(records),
        folder / "summary.csv": studies.as_csv(summary.rows),
    }
    note = "; plots need refimpl's `plots` extra"
    if studies.can_plot():
        files |= {
            folder / f"{figure.name}.png": studies.as_png(figure) for figure in summary.figures
        }
        note = ""
    if asked.as_json:
        claims = [{"claim": claim, "measured": measured} for claim, measured in summary.claims]
        document = {
            "study": name,
            "seed": seed,
            "full": full,
            "claims": claims,
            "rows": summary.rows,
        }
        return Outcome(OK, json_text.dumps(document | {"files": list(map(str, files))}), files)
    size = "the paper's size" if full else "quick size (--full for the paper's)"
    saved = f"Saved in {folder}: {', '.join(Path(path).name for path in files)}{note}"
    return Outcome(
        OK,
        "\n".join([f"Study {name}, seed {seed}, {size}", "", *studies.render(summary), "", saved]),
        files,
    )
