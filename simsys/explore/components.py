"""The two parts of the page that Panel does not have."""

from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from simsys.explore.drops import MAX_DROP_BYTES, Dropped
from simsys.report.animation.player import player_script


class Player(JSComponent):
    """The animation of the reports. `motion` is what `player_json` gives."""

    motion = param.String()

    _esm = (
        player_script()
        + """
    export function render({model, el}) {
      const host = document.createElement("div");
      el.style.height = host.style.height = "100%";
      const player = simsysPlayer(host), show = () => player.show(model.motion && JSON.parse(model.motion));
      model.on("motion", show);
      show();
      return host;
    }"""
    )


class DropZone(JSComponent):
    """Takes several files at once. It sends none that are too large, as that would cut the connection."""

    prompt = param.String()
    limit = param.Integer(MAX_DROP_BYTES)

    _stylesheets = [  # noqa: RUF012
        """label { display: block; padding: 8px; border: 1.5px dashed #8a99a6; border-radius: 6px;
          color: #445; text-align: center; cursor: pointer; position: relative }
        label:hover, label:focus-within, label.over { background: #e4eff7; border-color: #0072b2 }
        input { position: absolute; width: 1px; opacity: 0 }"""
    ]
    _esm = """
    const encoded = file => new Promise(done => {
      const reader = new FileReader();
      reader.onloadend = () => done(reader.result?.split(";base64,").slice(1).pop() ?? "");
      reader.readAsDataURL(file);
    });
    export function render({model}) {
      const zone = Object.assign(document.createElement("label"), {textContent: model.prompt});
      const input = Object.assign(document.createElement("input"), {type: "file", multiple: true});
      async function send(files) {
        const fits = files.reduce((sum, file) => sum + file.size, 0) <= model.limit;
        const one = async file =>
          ({name: file.name, size: file.size, content: fits ? await encoded(file) : ""});
        if (files.length) model.send_msg(await Promise.all(files.map(one)));
        input.value = "";
      }
      input.onchange = () => send([...input.files]);
      zone.ondragover = event => { event.preventDefault(); zone.className = "over"; };
      zone.ondragleave = () => { zone.className = ""; };
      zone.ondrop = event => {
        event.preventDefault();
        zone.className = "";
        send([...event.dataTransfer.files]);
      };
      zone.append(input);
      return zone;
    }"""

    def __init__(self, receive: Callable[[list[Dropped]], None], **keys: Any) -> None:
        super().__init__(sizing_mode="stretch_width", margin=(5, 10), **keys)
        self._receive = receive

    def _handle_msg(self, data: list[Dropped]) -> None:
        self._receive(data)
