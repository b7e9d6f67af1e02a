from django.test import Client

from apps.tracking.live.domain.receiving import DeliveryStatus, receive_report
from apps.tracking.live.messages import PositionMessage, ReportedFix


def send(device, time, lat=51.4, lon=7.0, **more):
    query = {"lat": lat, "lon": lon, "timestamp": time, **more}
    return Client(enforce_csrf_checks=True).get(device.path, query)


def send_track(device, track, accuracy=5):
    rows = zip(track.times.tolist(), track.lats.tolist(), track.lons.tolist(), strict=True)
    report = PositionMessage(tuple(ReportedFix(*row, accuracy) for row in rows))
    assert receive_report(device.link.token, report) is DeliveryStatus.TAKEN


def times(device):
    return list(device.fixes.order_by("time").values_list("time", flat=True))
