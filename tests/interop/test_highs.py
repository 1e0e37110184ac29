"""The MILP solver HiGHS finds our optimum in our LP file."""

import pathlib
import random
import tempfile
import unittest

import highspy
import tools


def random_line(draw: random.Random) -> str:
    stages, products = draw.randint(1, 3), draw.choice((1, 1, 2, 3))
    text = f"[line]\ntolerance = {draw.randint(0, 2)}\ndraw = {draw.choice(('ratio', 'fill'))}\n"
    text += f"overflow = {draw.choice(('invalid', 'idle'))}\n"
    for product in range(products):
        text += f"[product {product}]\ntarget_per_day = {draw.randint(2, 9) // products}\n"
    for number, stage in enumerate([*range(stages), draw.randrange(stages)]):
        hours = sorted(draw.sample(range(10), draw.randint(2, 3)))
        text += f"[shop {number}]\nstage = {stage + 1}\nhours = {' '.join(map(str, hours))}\n"
        text += f"cost_per_hour = {draw.randint(0, 300) / 100}\n"
    text += f"product = {draw.randrange(products)}\n"
    for stage in range(1, stages):
        capacity = draw.randint(0, 12)
        levels = (str(draw.randint(0, capacity // products)) for _ in range(products))
        text += f"[buffer {stage}]\nafter_stage = {stage}\ncapacity = {capacity}\n"
        text += f"initial = {', '.join(levels)}\n"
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
        self.assertGreater(solved, 40)
