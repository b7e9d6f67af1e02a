from django.urls import path

from apps.demo import views

app_name = "demo"
urlpatterns = [
    path("demo/", views.load, name="load"),
    path("demo/remove/", views.remove, name="remove"),
    path("runs/<int:run_id>/watch/", views.watch, name="watch"),
]
