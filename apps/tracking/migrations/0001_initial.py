import django.db.models.deletion
from django.db import migrations, models

import apps.tracking.models.roster


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("drills", "0001_initial"),
        ("jobs", "0001_initial"),
        ("runs", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Device",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("logger", models.CharField(max_length=40)),
                ("heard_at", models.DateTimeField(null=True)),
                ("battery", models.PositiveSmallIntegerField(help_text="In per cent.", null=True)),
                (
                    "spent_until",
                    models.FloatField(
                        default=0,
                        help_text="When its allowance of requests is whole again, in UTC seconds.",
                    ),
                ),
                (
                    "drill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="devices",
                        to="drills.drill",
                    ),
                ),
                (
                    "link",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="accounts.link",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Fix",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.FloatField(help_text="UTC seconds, to the millisecond.")),
                ("lat", models.FloatField()),
                ("lon", models.FloatField()),
                ("accuracy", models.FloatField(help_text="In metres.", null=True)),
                (
                    "device",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fixes",
                        to="tracking.device",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FixBatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "last_fix",
                    models.PositiveBigIntegerField(
                        help_text="The id up to which the batches reach."
                    ),
                ),
                ("rows", models.BinaryField()),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="runs.run"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LogFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "path",
                    models.CharField(help_text="As uploaded, with its folders.", max_length=500),
                ),
                (
                    "original",
                    models.CharField(
                        db_index=True, help_text="Its name in the storage.", max_length=200
                    ),
                ),
                ("size", models.PositiveBigIntegerField()),
                ("uploaded_at", models.DateTimeField(auto_now_add=True)),
                ("logger", models.CharField(blank=True, max_length=40, verbose_name="logger")),
                ("matched_by_hand", models.BooleanField(default=False)),
                ("zone", models.CharField(blank=True, max_length=64)),
                ("shift_s", models.IntegerField(default=0)),
                ("columns", models.JSONField(blank=True, default=dict)),
                ("day_first", models.BooleanField(blank=True, null=True)),
                (
                    "left_out",
                    models.BooleanField(
                        default=False, verbose_name="leave this file out of the debrief"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("read", "Read"),
                            ("failed", "Failed"),
                            ("unpacked", "Unpacked"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                (
                    "read_with",
                    models.CharField(
                        blank=True, help_text="A hash of the settings.", max_length=64
                    ),
                ),
                (
                    "track",
                    models.CharField(
                        blank=True, help_text="Its arrays, in the storage.", max_length=200
                    ),
                ),
                ("format", models.CharField(blank=True, max_length=10)),
                ("fixes", models.PositiveIntegerField(default=0)),
                ("dropped", models.PositiveIntegerField(default=0)),
                ("first_fix", models.DateTimeField(null=True)),
                ("last_fix", models.DateTimeField(null=True)),
                (
                    "spans",
                    models.JSONField(
                        default=list, help_text="What it covers, in seconds from the call."
                    ),
                ),
                ("states_zone", models.BooleanField(default=True)),
                ("suggested_shift_s", models.IntegerField(null=True)),
                ("warnings", models.JSONField(default=list)),
                ("error", models.TextField(blank=True)),
                (
                    "job",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="jobs.job",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="log_files",
                        to="runs.run",
                    ),
                ),
            ],
            options={
                "ordering": ["path", "id"],
            },
        ),
        migrations.CreateModel(
            name="Logger",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("label", models.CharField(max_length=40, verbose_name="number")),
                (
                    "model",
                    models.CharField(blank=True, max_length=100, verbose_name="make and model"),
                ),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                (
                    "address",
                    models.CharField(
                        blank=True,
                        help_text="Only for a radio tag. For example: C3:00:00:1A:2B:3C.",
                        max_length=40,
                        verbose_name="Bluetooth address",
                    ),
                ),
                ("is_usable", models.BooleanField(default=True, verbose_name="in working order")),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="loggers",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="TagDraft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("smoother", models.BinaryField()),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="runs.run"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TagFilter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=0)),
                (
                    "estimates",
                    models.JSONField(default=dict, help_text="A `LastKnown` for each tag."),
                ),
                (
                    "radio",
                    models.JSONField(default=dict, help_text="The constants of the path loss."),
                ),
                (
                    "readings",
                    models.PositiveIntegerField(default=0, help_text="How many it has taken in."),
                ),
                (
                    "calibrated_on",
                    models.PositiveIntegerField(default=0, help_text="How many it had then."),
                ),
                ("grids", models.BinaryField(default=bytes)),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="runs.run"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TagReading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.FloatField(help_text="UTC seconds, to the millisecond.")),
                ("tag", models.CharField(max_length=40)),
                ("reader", models.CharField(max_length=40)),
                ("rssi", models.FloatField(help_text="In dBm.")),
                ("lat", models.FloatField(help_text="The reader's.", null=True)),
                ("lon", models.FloatField(null=True)),
                ("accuracy", models.FloatField(help_text="In metres.", null=True)),
                (
                    "is_pending",
                    models.BooleanField(help_text="The live estimates have yet to take it in."),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tag_readings",
                        to="runs.run",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Wearer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("logger", models.CharField(blank=True, max_length=40, verbose_name="logger")),
                (
                    "kind",
                    models.CharField(
                        choices=apps.tracking.models.roster.wearer_kind_choices,
                        max_length=10,
                        verbose_name="worn by",
                    ),
                ),
                ("group", models.CharField(blank=True, max_length=100, verbose_name="team")),
                (
                    "seat",
                    models.CharField(
                        blank=True,
                        editable=False,
                        help_text="Its key, if the plan made this line.",
                        max_length=40,
                    ),
                ),
                ("handed_out_at", models.DateTimeField(editable=False, null=True)),
                ("returned_at", models.DateTimeField(editable=False, null=True)),
                (
                    "participant",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="wearers",
                        to="drills.participant",
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="wearers",
                        to="runs.patient",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="wearers",
                        to="runs.run",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddConstraint(
            model_name="device",
            constraint=models.UniqueConstraint(fields=("drill", "logger"), name="unique_device"),
        ),
        migrations.AddConstraint(
            model_name="fix",
            constraint=models.UniqueConstraint(fields=("device", "time"), name="unique_fix"),
        ),
        migrations.AddConstraint(
            model_name="logger",
            constraint=models.UniqueConstraint(
                fields=("organisation", "label"), name="unique_logger_label"
            ),
        ),
        migrations.AddIndex(
            model_name="tagreading",
            index=models.Index(
                condition=models.Q(("is_pending", True)), fields=["run"], name="pending_reading"
            ),
        ),
        migrations.AddConstraint(
            model_name="tagreading",
            constraint=models.UniqueConstraint(
                fields=("run", "tag", "time", "reader"), name="unique_reading"
            ),
        ),
        migrations.AddConstraint(
            model_name="wearer",
            constraint=models.UniqueConstraint(
                condition=models.Q(("logger", ""), _negated=True),
                fields=("run", "logger"),
                name="unique_logger",
            ),
        ),
    ]
