from django.apps import AppConfig
from django.utils import formats, translation

from apps.common.text.translation import translate_with


class CommonConfig(AppConfig):
    name = "apps.common"

    def ready(self) -> None:
        translate_with(translation, formats)
