"""Write every output of many frames to a folder: python tests/record_outputs.py FOLDER [PATTERN] [FILE ...]

Record before and after a change that should alter nothing, and compare the folders with `diff -r`. PATTERN is a regular
expression that picks cases by name. Any further files are recorded too.
"""

import json
import re
import sys
import warnings
from functools import partial
from pathlib import Path

import frames
from drawn_frames import drawn_frame
from planting import SLIPS, Derivation

import symplastic

ROOT = Path(__file__).parent.parent
WORKINGS = [*ROOT.glob("worked_examples/workings/*.toml"), *ROOT.glob("tests/workings/*.toml")]
METHODS = ("combination", "statics", "centres", "trials", "incremental")


def told(answer):
    """What is printed for a result, a marking, a history or the like."""
    yield "text", lambda: str(answer)
    yield "json", lambda: json.dumps(answer.to_dict(), indent=1)
    if hasattr(answer, "summary"):
        yield "summary", answer.summary


def sheet_outputs(name, make_sheet):
    def every_format():
        sheet = make_sheet()
        html = re.sub(r"base64,[A-Za-z0-9+/=]+", "base64,", sheet.html())  # the font is the same in all
        return "\n".join([html, sheet.latex(), *(figure.name for figure in sheet.figures)])

    yield name, every_format


def frame_outputs(make_frame, name):
    result = symplastic.solve(make_frame())
    yield from told(result)
    yield "notebook", result._repr_html_
    yield from sheet_outputs("handout", partial(result.sheet, problem_only=True, theory=True))
    for method in METHODS:
        yield from sheet_outputs(method, partial(result.sheet, method=method))
    yield from sheet_outputs("textbook", partial(result.sheet, style="textbook"))
    if name in ("two_bay_frame", "gable_frame", "three_bar_truss"):
        yield "markdown", lambda: result.sheet().markdown()
        for method in METHODS[1:]:
            yield from sheet_outputs(f"textbook {method}", partial(result.sheet, style="textbook", method=method))
        yield from sheet_outputs("chosen", lambda: result.combine([result.mechanisms[0].name]).sheet())
    for combination, own in result.combinations.items():
        yield f"combination {combination}", partial(str, own)
    for working in WORKINGS:
        if working.name.split(".")[0] == name:
            marked = symplastic.check(result, working)
            for kind, output in (*told(marked), *sheet_outputs("sheet", marked.sheet)):
                yield f"check {working.stem} {kind}", output


def answer_outputs(make_answer):
    answer = make_answer()
    yield from told(answer)
    yield from sheet_outputs("sheet", answer.sheet)


def planted(plant):
    derivation = Derivation(0)
    return symplastic.check(derivation.result, plant(derivation)[0])


def cases(more_files):
    for path in (*frames.EXAMPLES, *frames.CASES.glob("*.toml"), *map(Path, more_files)):
        yield path.stem, partial(frame_outputs, partial(symplastic.load, path), path.stem)
    generated = {
        "bars": frames.with_bars(frames.random_frame(3), 3),
        "axial": frames.with_interaction(frames.random_frame(2), 2),
        "truss": frames.random_truss(1),
        "spans": frames.random_frame_with_spans(5),
        **{f"drawn {seed}": drawn_frame(seed)[0] for seed in (0, 2, 7)},
    }
    for name, tables in generated.items():
        yield name, partial(frame_outputs, partial(frames.build, tables), name)
    answers = {f"slip {plant.__name__}": partial(planted, plant) for plant, _ in SLIPS}
    for path in ROOT.glob("worked_examples/sections/*.toml"):
        frame = symplastic.load(path)
        for name in frame._draft.sections:
            answers[f"section {path.stem} {name}"] = partial(symplastic.section, frame, name)
    answers["interaction"] = lambda: symplastic.interaction(frames.example("portal_H_V"), "H", "V", all_quadrants=True)
    answers["history"] = lambda: symplastic.history(frames.example("portal_dead_load"), deflection="B x")
    for name, make_answer in answers.items():
        yield name, partial(answer_outputs, make_answer)


def main(folder, pattern="", *more_files):
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, outputs in cases(more_files):
        if not re.search(pattern, name):
            continue
        texts = []
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", symplastic.InputWarning)
            try:
                for kind, output in outputs():
                    texts += [f"==== {kind}", _text_or_refusal(output)]
            except symplastic.SymplasticError as error:
                texts.append(error.cause)
        texts += sorted({each.message.cause for each in caught if each.category is symplastic.InputWarning})
        Path(folder, f"{name}.txt").write_text("\n".join(texts), encoding="utf-8")


def _text_or_refusal(output):
    try:
        return output()
    except symplastic.SymplasticError as error:
        return error.cause


if __name__ == "__main__":
    main(*sys.argv[1:])
