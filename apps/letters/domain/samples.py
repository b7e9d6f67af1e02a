"""Wording to start from. It is model-written, and no lawyer has read it."""

from django.utils.translation import gettext_lazy as _

CLOTHING = _("Your usual uniform or work clothes, and closed shoes. Dress for the weather.")
ACTORS_CLOTHING = _(
    "Old clothes that may be stained with make-up, and closed shoes. Dress for the weather, and "
    "leave valuables at home."
)
WAIVER = _(
    "I volunteer to take part in this exercise. If I am signing as a parent or guardian, I agree "
    "to all of this for my child.\n"
    "Risks. An actor may lie on the ground, wait outdoors, and be examined, lifted, carried or "
    "driven by responders. There may be noise, and sights that are upsetting. Slips, bruises and "
    "other injuries are possible. I may stop at any time, by telling any member of staff.\n"
    "Make-up. Injuries are imitated with make-up and glue, which can stain clothes and irritate "
    "skin. I will write any allergy or health condition below.\n"
    "Photographs and positions. The organisers may take photographs, and may record where "
    "participants move during the exercise, to learn from it.\n"
    "A real emergency. If I am really hurt or ill, I agree to first aid and emergency care.\n"
    "I have read this, I have had the chance to ask questions, and I take part of my own free will."
)
