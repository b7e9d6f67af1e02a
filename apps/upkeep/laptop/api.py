"""The laptop's buttons, for a script on the laptop itself."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from apps.accounts.api_views import ApiView, endpoint
from apps.accounts.permissions import IsCoordinator
from apps.jobs.api import JobSerializer
from apps.jobs.models import Job
from apps.upkeep.backups import copies
from apps.upkeep.backups.access import may_have_backups
from apps.upkeep.laptop import orders, phones
from apps.upkeep.laptop.access import is_at_laptop
from apps.upkeep.laptop.folders import back_up_to
from apps.upkeep.laptop.restoring import ask_to_restore, restorable_backups

Values = serializers.Serializer[Any]


class IsAtLaptop(BasePermission):
    message = _("This works only on the laptop that runs mcidrill.")

    def has_permission(self, request: Request, view: Any) -> bool:
        return is_at_laptop(request)


class MayHaveBackups(BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return may_have_backups(view.member)


class LaptopNetworkSerializer(Values):
    name = serializers.CharField()
    address = serializers.CharField()


class LaptopOrderSerializer(Values):
    id = serializers.CharField()
    action = serializers.CharField()


class LaptopOutcomeSerializer(Values):
    id = serializers.CharField()
    has_failed = serializers.BooleanField()
    message = serializers.CharField()


class LaptopSerializer(Values):
    networks = LaptopNetworkSerializer(many=True)
    chosen_network = LaptopNetworkSerializer(allow_null=True)
    phones_can_connect = serializers.BooleanField()
    waiting = LaptopOrderSerializer(allow_null=True)
    outcome = LaptopOutcomeSerializer(allow_null=True, help_text="Of the last order.")


class LaptopPhonesSerializer(Values):
    address = serializers.CharField(help_text="The laptop's, on one of its `networks`.")


class BackupFolderSerializer(Values):
    folder = serializers.CharField()
    is_up_to_date = serializers.BooleanField(read_only=True)
    finding = serializers.CharField(read_only=True)


class KeptBackupSerializer(Values):
    name = serializers.CharField(source="path.name")
    made_at = serializers.DateTimeField()
    occasion = serializers.CharField()


class LaptopRestoreSerializer(Values):
    kept = serializers.CharField(required=False, help_text="The name of a kept backup.")
    file = serializers.FileField(required=False)


class LaptopQuitSerializer(Values):
    back_up = serializers.BooleanField(default=False)


class _AtLaptop(ApiView):
    permission_classes = [IsCoordinator, IsAtLaptop]


class _WithBackups(ApiView):
    permission_classes = [IsCoordinator, IsAtLaptop, MayHaveBackups]


class LaptopView(_AtLaptop):
    @endpoint(answer=LaptopSerializer)
    def get(self) -> dict[str, object]:
        """All of `laptop/` is for a coordinator on the laptop itself, and answers 403 elsewhere.

        Orders are carried out one at a time. One is done when `outcome` has its `id`, and
        connections may be refused until then.
        """
        status = phones.read_phone_status()
        return {
            "networks": status.networks,
            "chosen_network": status.chosen,
            "phones_can_connect": status.can_connect,
            "waiting": orders.waiting_order(),
            "outcome": orders.last_outcome(),
        }


class PhonesView(_AtLaptop):
    @endpoint(body=LaptopPhonesSerializer, answer=LaptopOrderSerializer, code=202)
    def post(self, address: str) -> orders.Order:
        """Let phones connect on that network. The web server starts again."""
        return phones.let_phones_in(address)

    @endpoint(answer=LaptopOrderSerializer, code=202)
    def delete(self) -> orders.Order:
        """Stop letting phones connect."""
        return phones.keep_phones_out()


class BackupFolderView(_WithBackups):
    @endpoint(answer=BackupFolderSerializer)
    def get(self) -> dict[str, object]:
        """Where backups are copied to, and whether the copies are up to date."""
        path = copies.backup_folder().path
        is_up_to_date, finding = copies.check_copies() if path else (False, "")
        return {"folder": path, "is_up_to_date": is_up_to_date, "finding": finding}

    @endpoint(body=BackupFolderSerializer, answer=JobSerializer, code=202)
    def post(self, folder: str) -> Job:
        """Back up to that folder now, and from now on."""
        return back_up_to(self.member, folder)

    @endpoint(code=204)
    def delete(self) -> None:
        """Stop copying backups."""
        copies.give_up_folder()


class RestoreView(_WithBackups):
    @endpoint(answer=KeptBackupSerializer, many=True)
    def get(self) -> object:
        """The kept backups."""
        return restorable_backups()

    @endpoint(body=LaptopRestoreSerializer, answer=LaptopOrderSerializer, code=202)
    def post(self, **backup: Any) -> orders.Order:
        """Replace everything, tokens too. Nothing answers meanwhile."""
        return ask_to_restore(**backup)


class QuitView(_AtLaptop):
    @endpoint(body=LaptopQuitSerializer, answer=LaptopOrderSerializer, code=202)
    def post(self, back_up: bool) -> orders.Order:
        """Quit mcidrill, after a backup if `back_up` is true."""
        return orders.ask_to_quit(back_up=back_up)
