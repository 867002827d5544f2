"""What goes into the briefing: her scenarios, banks, sections, words and template."""

from dash.development.base_component import Component

from components import controls
from components.view import View
from netcore.analyses.briefing import choices
from netcore.analyses.briefing.choices import SECTIONS, WITHOUT
from netcore.analyses.briefing.report import USUAL_TITLE
from netcore.analyses.scenarios import saved
from netcore.briefing.writing import check_template
from netcore.errors import InputError
from netcore.parameters import Text
from netcore.store import templates
from server import uploads
from server.access import user_name

CHOSEN = Text("chosen", "The address holds the whole choice")
"""Without it, a page opens on the kept choice. With it, an empty list means none."""
UPLOAD = Text("upload", "Template")
PARAMETERS = (CHOSEN, UPLOAD)


def prepare(view: View) -> None:
    if not view[CHOSEN] and not any(map(view.given, choices.CHOICES)):
        for parameter, value in choices.first_choice(view).items():
            view[parameter] = value
    view[CHOSEN] = "yes"
    if view[UPLOAD] and view.is_editor:
        try:
            _keep_template(view)
        except InputError as error:
            view.notify(str(error))
    view[UPLOAD] = ""


def remove_template(view: View) -> None:
    templates.remove(view.dataset.name, str(view.sent.get("suffix")), user_name())


def side(view: View) -> list[Component]:
    names = [scenario.name for scenario in saved(view)]
    contents = [
        controls.select(view, choices.SCENARIOS, names, blank="None" if names else "None saved"),
        controls.select(view, choices.BANKS, view.dataset.labels, blank="None"),
        controls.buttons(*(_section(view, name) for name in SECTIONS), look="sections"),
    ]
    if choices.has_settings(view):
        contents.append(controls.switch(view, choices.AS_REPORTED))
    words = [
        controls.text(view, choices.MARKING, "Such as Confidential"),
        controls.text(view, choices.TITLE, USUAL_TITLE),
        controls.pasted(view, choices.TEXT),
        controls.switch(view, choices.PSEUDONYMS),
    ]
    return [
        controls.group("Contents", *contents),
        controls.group("Your words", *words),
        controls.group("Template", *_templates(view)),
    ]


def _section(view: View, name: str) -> Component:
    is_in = name not in view[WITHOUT]
    without = [*view[WITHOUT], name] if is_in else [x for x in view[WITHOUT] if x != name]
    return controls.button(SECTIONS[name], {WITHOUT.name: without}, pressed=is_in, look="chip")


def _templates(view: View) -> list[Component]:
    kept = templates.names(view.dataset.name)
    chips = [
        controls.button(
            f"{name} ×",
            action={"name": "remove_template", "suffix": suffix},
            look="chip",
            title=f"Remove {name}",
            disabled=not view.is_editor,
        )
        for suffix, name in kept.items()
    ]
    if view.is_editor:
        using = {"tab": "briefing", "single": True}
        chips.append(controls.button("Choose a template", does="chooseFiles", using=using))
    words = "Word and PowerPoint files take the styles, header and logo of your institution's."
    return [controls.buttons(*chips), controls.words(words)]


def _keep_template(view: View) -> None:
    for path in uploads.files_of(view[UPLOAD]):
        templates.check_size(path.name, path.stat().st_size)
        template = templates.Template(path.name, path.read_bytes())
        suffix = check_template(template.name, template.content)
        templates.save(view.dataset.name, suffix, template, user_name())
        view.notify(f"The template '{path.name}' is kept for this dataset's {suffix} briefings.")
    uploads.discard(view[UPLOAD])
