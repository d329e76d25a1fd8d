"""Tells the user of time histories whose numbers are in doubt."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from simsys.analysis.mdof.outcome import Outcome
from simsys.analysis.mdof.step_check import ACCURACY, has_unsettled_floors
from simsys.errors import warn
from simsys.language import Text
from simsys.models.structure import Floats


def _largest(changes: Floats) -> str:
    return f"{changes[np.isfinite(changes)].max(initial=0.0):.1%}"


def warn_of_doubts(peaks: xr.Dataset, outcomes: Sequence[Outcome]) -> None:
    """Once for each kind of doubt. The outcomes are in the order of the dataset's directions and records."""
    status, limit = peaks.variables["status"].values, f"{ACCURACY:.0%}"
    step_changes = np.reshape([each.step_change for each in outcomes], status.shape)
    unsettled = np.reshape([has_unsettled_floors(each) for each in outcomes], status.shape)
    most, of_floors = _largest(step_changes), f"{max(each.acceleration_step_change for each in outcomes):.1%}"
    doubts = {
        Text(
            "found no equilibrium, even at shorter steps, and gives no numbers",
            "は、時間刻みを細かくしても収束せず、結果を示さない",
        ): status == "not-converged",
        Text(
            f"is so sensitive that its peaks still changed by up to {most} when the step was last halved. "
            "Take them as rough: slip springs, flat branches and low damping do this",
            f"は応答が敏感で、時間刻みを細かくしても最大値がなお最大 {most} 変化する。概略値として扱うこと"
            "（スリップ形、勾配のない骨格曲線、小さい減衰で生じやすい）",
        ): np.isfinite(step_changes) & (step_changes > ACCURACY),
        Text(
            "ended otherwise before the step was last halved, so its status is not certain",
            "は時間刻みによって終了状態が変わり、倒壊の有無は確定しない",
        ): np.isinf(step_changes),
        Text(
            f"has floor accelerations that still changed by up to {of_floors} when the step was "
            "last halved. Take them as rough; its drifts and forces have settled",
            f"は、時間刻みを細かくしても床応答加速度の最大値がなお最大 {of_floors} 変化する。"
            "加速度は概略値として扱うこと（変形と力は収束している）",
        ): unsettled & (step_changes <= ACCURACY),
    }
    if "step_change" in peaks:
        remedy = Text("at half the step. Give more substeps", "substeps を増やすこと")
        doubts |= {
            Text(
                f"changes by over {limit} {remedy.en}",
                f"は、時間刻みを 1/2 にすると {limit} を超えて変化する。{remedy.ja}",
            ): peaks["step_change"].values > ACCURACY,
            Text(
                f"has floor accelerations that change by over {limit} {remedy.en}",
                f"は、時間刻みを 1/2 にすると床応答加速度が {limit} を超えて変化する。{remedy.ja}",
            ): (peaks["acceleration_step_change"].values > ACCURACY)
            & (peaks["step_change"].values <= ACCURACY),
            Text(
                f"ends otherwise {remedy.en}", f"は、時間刻みを 1/2 にすると終了状態が変わる。{remedy.ja}"
            ): peaks["half_step_status"].values != status,
        }
    for what, runs in doubts.items():
        if count := int(runs.sum()):
            row, column = np.argwhere(runs)[0]
            name, record = peaks.attrs["building"], peaks["record"].values[column]
            direction = peaks["direction"].values[row]
            more = (
                Text(f" ({count} runs are like this.)", f"（同様の解析は {count} ケース）")
                if count > 1
                else Text("", "")
            )
            warn(
                f"{name}: {record} along {direction} {what.en}.{more.en}",
                f"{name}：{record}（{direction} 方向）{what.ja}。{more.ja}",
            )
