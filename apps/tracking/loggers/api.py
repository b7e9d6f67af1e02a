from collections.abc import Iterable
from functools import partial

from django.db.models import QuerySet
from rest_framework import viewsets

from apps.accounts.api_views import OrganisationScoped, endpoint, sheet_import
from apps.accounts.permissions import IsCoordinator
from apps.common.web.imports import Importer
from apps.drills.models import Drill
from apps.runs.access import RunScoped
from apps.tracking.loggers import serializers
from apps.tracking.loggers.domain import inventory, lending, wearers
from apps.tracking.models import Logger, Wearer


class LoggerViewSet(OrganisationScoped, viewsets.ModelViewSet[Logger]):
    """The inventory."""

    queryset = Logger.objects.all()
    serializer_class = serializers.InventoryLoggerSerializer
    permission_classes = [IsCoordinator]
    save_instance = staticmethod(inventory.save_logger)
    delete_instance = staticmethod(inventory.delete_logger)

    @sheet_import()
    def import_sheet(self) -> Importer:
        return inventory.inventory_importer(self.organisation)


class DayLoansViewSet(OrganisationScoped, viewsets.GenericViewSet[Drill]):
    queryset = Drill.objects.all()
    permission_classes = [IsCoordinator]

    @endpoint("post", detail=True, url_path="assign-loggers", code=204)
    def assign(self, drill: Drill) -> None:
        """Lend the inventory's loggers for every field scenario, patients first."""
        lending.assign_loggers(drill)


_loan_change = partial(endpoint, "post", answer=serializers.LoanSerializer, many=True)


class LoanViewSet(RunScoped, viewsets.GenericViewSet[Wearer]):
    """Who and what in a run could carry a logger, and which they are lent."""

    queryset = Wearer.objects.all()
    serializer_class = serializers.LoanSerializer
    permission_classes = [IsCoordinator]

    @endpoint(many=True)
    def list(self) -> Iterable[lending.Loan]:
        return lending.loans_of(self.run)

    @_loan_change(body=serializers.LendSerializer)
    def lend(self, loggers: dict[str, str]) -> None:
        lending.lend(self.run, loggers)

    @_loan_change(url_path="hand-out", body=serializers.HandOverSerializer)
    def hand_out(self, loggers: Iterable[str] | None = None) -> None:
        lending.hand_out(self._named(loggers))

    @_loan_change(url_path="take-back", body=serializers.HandOverSerializer)
    def take_back(self, loggers: Iterable[str] | None = None) -> None:
        lending.take_back(self._named(loggers))

    def _named(self, loggers: Iterable[str] | None) -> QuerySet[Wearer]:
        lines = self.get_queryset()
        return lines if loggers is None else lines.filter(logger__in=loggers)


class WearerViewSet(RunScoped, viewsets.ModelViewSet[Wearer]):
    """Who wore which logger."""

    queryset = Wearer.objects.select_related("patient__incident")
    serializer_class = serializers.WearerSerializer
    delete_instance = staticmethod(wearers.delete_wearer)

    @sheet_import()
    def import_sheet(self) -> Importer:
        """Replace the roster with a spreadsheet's, all or nothing."""
        return wearers.roster_importer(self.run)
