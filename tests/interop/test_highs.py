"""The MILP solver HiGHS finds our optimum in our LP file."""

import pathlib
import random
import tempfile
import unittest

import highspy
import tools


def random_line(draw: random.Random) -> str:
    stages = draw.randint(1, 3)
    text = f"[line]\ntarget_per_day = {draw.randint(2, 9)}\ntolerance = {draw.randint(0, 2)}\n"
    text += f"overflow = {draw.choice(('invalid', 'idle'))}\n"
    for number, stage in enumerate([*range(stages), draw.randrange(stages)]):
        hours = sorted(draw.sample(range(10), draw.randint(2, 3)))
        text += f"[shop {number}]\nstage = {stage + 1}\nhours = {' '.join(map(str, hours))}\n"
        text += f"cost_per_hour = {draw.randint(0, 300) / 100}\n"
    for stage in range(1, stages):
        capacity = draw.randint(0, 12)
        text += f"[buffer {stage}]\nafter_stage = {stage}\ncapacity = {capacity}\n"
        text += f"initial = {draw.randint(0, capacity)}\n"
    return text


def optimum(
    path: pathlib.Path, sense: highspy.ObjSense = highspy.ObjSense.kMinimize
) -> float | None:
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.setOptionValue("mip_rel_gap", 0)
    highs.changeObjectiveSense(sense)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    return round(highs.getObjectiveValue(), 4)


class HighsTest(unittest.TestCase):
    def test_random_lines(self) -> None:
        draw = random.Random(1)
        solved = 0
        with tempfile.TemporaryDirectory() as folder:
            line, lp = pathlib.Path(folder, "line.ini"), pathlib.Path(folder, "line.lp")
            for _ in range(200):
                line.write_text(random_line(draw))
                options = f"--model {line} --days {draw.randint(1, 4)}"
                with self.subTest(line=line.read_text(), options=options):
                    ours = tools.run_json(f"solve {options} --spectrum")
                    tools.run(f"export {options} -o {lp}")
                    self.assertEqual(optimum(lp), ours["cost"])
                    if ours["cost"] is None:
                        continue
                    solved += 1
                    # A file that let a stage hold back would admit dearer schedules too.
                    dearest = optimum(lp, highspy.ObjSense.kMaximize)
                    self.assertEqual(dearest, ours["spectrum"][-1]["cost"])
                    tools.run(f"export {options} --max-cost {ours['cost']} -o {lp}")
                    self.assertIsNone(optimum(lp))
        self.assertGreater(solved, 60)
