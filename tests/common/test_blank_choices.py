from django import forms
from django.db.models import BLANK_CHOICE_DASH


def test_a_blank_choice_is_in_words():
    class Form(forms.Form):
        needed = forms.ChoiceField(choices=[*BLANK_CHOICE_DASH, ("a", "<A>")], initial="a")
        optional = forms.ChoiceField(choices=BLANK_CHOICE_DASH, required=False)
        worded = forms.ChoiceField(choices=[("", "Every shift")], required=False)

    needed, optional, worded = map(str, Form())
    assert '<option value="">Choose …</option>' in needed
    assert '<option value="a" selected>&lt;A&gt;</option>' in needed
    assert '<option value="" selected>None</option>' in optional
    assert ">Every shift</option>" in worded
