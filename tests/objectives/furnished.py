from apps.objectives.domain.guides import GuideEntry, save_guide
from apps.objectives.domain.objectives import save_objective
from apps.objectives.domain.team import put_in_team
from apps.objectives.models import Guide, Objective, Target, Task


def furnish_objectives(person, drill, name):
    """One thing of each kind, by what the URLs call it."""
    objective, target = Objective(drill=drill, title=name), Target(figure="last_red_gone", limit=45)
    task = Task(text=name)
    save_objective(objective, [target], [task])
    guide = Guide(drill=drill, role=name)
    save_guide(guide, {target.key: GuideEntry("P", name)})
    member = put_in_team(drill, person, name)
    return {
        "day_objective": objective,
        "guide": guide,
        "teammember": member,
        "target": target,
        "task": task,
    }
