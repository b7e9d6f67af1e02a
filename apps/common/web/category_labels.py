"""Fields' labels that name a category. They are worked out when shown, as the protocol varies."""

from django.utils.functional import lazy
from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.templatetags.common import category_label


def _patients(category: Category) -> str:
    return _("%(category)s patients") % {"category": category.label}


patients_label, name_label = lazy(_patients, str), lazy(category_label, str)
CAPACITY_LABELS = {
    each.value: patients_label(each) for each in (Category.RED, Category.YELLOW, Category.GREEN)
}
