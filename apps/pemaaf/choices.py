"""The score's words as choices for models, forms and the API."""

from apps.pemaaf.score.terms import AlertLevel, Crowding, HospitalClass, ScoreVersion, Setting

version_choices = ScoreVersion.choices
setting_choices = Setting.choices
class_choices = HospitalClass.choices
crowding_choices = Crowding.choices
level_choices = AlertLevel.choices
