"""Every form of a daily file gives the same record as its clean twin."""

import calendar
import datetime

import pytest

from tests.readers.forms import (
    LEVANT,
    MONTHS,
    NAMES,
    RAIN,
    WATER,
    YEAR_2020,
    at,
    comma,
    day_by_month,
    joined,
    lines,
    reading,
    values_of,
)

ARABIC_DIGITS = str.maketrans("0123456789.", "٠١٢٣٤٥٦٧٨٩٫")
FRENCH = ["janv.", "févr.", "mars", "avr.", "mai", "juin", "juil.", "août", "sept.", "oct.", "nov.", "déc."]
RUSSIAN = [
    "января",
    "февраля",
    "марта",
    "апреля",
    "мая",
    "июня",
    "июля",
    "августа",
    "сентября",
    "октября",
    "ноября",
    "декабря",
]
ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
CLEAN = lines("date,rain (mm)", "{d},{v}")


def month_rows(lead):
    return [[*lead(first), *(at(first.year, first.month, day) for day in range(1, 32))] for first in MONTHS]


def ghcn_line(first, element):
    days = (at(first.year, first.month, day) for day in range(1, 32))
    cells = (f"{-9999 if v is None else round(v * 10) if element == 'PRCP' else 151:5d}  7" for v in days)
    return f"XX000000001{first:%Y%m}{element}" + "".join(cells)


DAILY = {
    "clean": CLEAN,
    "no header": lines("", "{d},{v}"),
    "tabs, CRLF": lines("DATE\tRAINFALL", "{d}\t{v}", end="\r\n"),
    "bars, CR": lines("Date|Rain", "{d}|{v}", end="\r"),
    "aligned text": lines("Date          Tmax   Rain (mm)", "{d}    21.5   {v:9.1f}"),
    "commented header": lines("# gauge 7\n# date rain", "{d} {v}"),
    "decimal commas": lines("Date;Pluie (mm)", lambda d, v: f"{d:%d/%m/%Y};{comma(v)}"),
    "quoted decimal commas": lines("Fecha,Lluvia", lambda d, v: f'{d:%d-%m-%Y},"{comma(v)}"'),
    "month first": lines("Date,Rain", "{d.month}/{d.day}/{d.year},{v}"),
    "two-digit years": lines("Date,Rain", "{d:%d.%m.%y},{v}"),
    "month names": lines("Date,Rain", "{d:%d-%b-%Y},{v}"),
    "month names, short years": lines("Date,Rain", "{d:%d-%b-%y},{v}"),
    "long dates": lines("Date,Rain", '"{d:%A, %B} {d.day}, {d.year}",{v}'),
    "French dates": lines("Date;Précipitations", lambda d, v: f"{d.day} {FRENCH[d.month - 1]} {d.year};{v}"),
    "Russian dates": lines("Дата;Осадки, мм", lambda d, v: f"{d.day} {RUSSIAN[d.month - 1]} {d.year} г.;{v}"),
    "Levantine dates": lines("التاريخ,المطر", lambda d, v: f"{d.day} {LEVANT[d.month - 1]} {d.year},{v}"),
    "Roman months": lines("Data;Opad", lambda d, v: f"{d.day}.{ROMAN[d.month - 1]}.{d.year};{v}"),
    "Chinese dates": lines("日期,降水量", "{d.year}年{d.month}月{d.day}日,{v}"),
    "compact dates": lines("", "{d:%Y%m%d} {v}"),
    "time of reading": lines("time,precip", "{d}T09:00:00+03:00,{v}"),
    "read at 24:00": lines("Date,Time,Rain", "{d},24:00,{v}"),
    "Excel serials": lines("Date,Rain", lambda d, v: f"{(d - datetime.date(1899, 12, 30)).days},{v}"),
    "Excel serials, no header": lines("", lambda d, v: f"{(d - datetime.date(1899, 12, 30)).days}\t{v}"),
    "seconds since 1970": lines("time,rain", lambda d, v: f"{calendar.timegm(d.timetuple())},{v}"),
    "three columns": lines("Yıl;Ay;Gün;Yağış", "{d.year};{d.month};{d.day};{v}"),
    "three columns, no header": lines("", "{d.year} {d.month} {d.day} {v}"),
    "three columns, day first": lines("", "{d.day},{d.month},{d.year},{v}"),
    "three columns, unknown words": lines("Vuosi,Kk,Pv,Sademäärä", "{d.year},{d.month},{d.day},{v}"),
    "MM beside mm": lines("YYYY,MM,DD,mm", "{d:%Y,%m,%d},{v}"),
    "day of the year": lines("YEAR,DOY,T2M,PRECTOTCORR", "{d:%Y,%j},12.5,{v}"),
    "year and month once": lines(
        "Year,Month,Day,Rain",
        lambda d, v: f"{d.year if d.day == 1 and d.month in (1, 10) else ''},{f'{d:%B}' * (d.day == 1)},{d.day},{v}",
    ),
    "newest first": lines("Date,Rain", "{d},{v}", dict(reversed(RAIN.items()))),
    "Arabic-Indic digits": lines("التاريخ;الأمطار (مم)", "{d:%Y/%m/%d};{v}").translate(ARABIC_DIGITS),
    "row numbers": lines(",Date,Gauge 7", lambda d, v: f"{(d - min(RAIN)).days},{d},{v}"),
    "value first": lines("Rain,Date", "{v},{d}"),
    "titles, units, totals": lines(
        "Ministry of Water,,\nStation:,Hill,\nLatitude,36.4,\nOpened,1975-03-01,\n,,\nDate,Temp,Rain\n,°C,mm",
        lambda d, v: f"{d},12,{v}" + "\n,,\nTotal,,999.5" * (d.day == 28),
    )
    + "Source: synthetic,,\n",
    "legend beside": lines("Date,RR,,Key", lambda d, v: f"{d},{v},," + "RR: rain (mm)" * (d == min(RAIN))),
    "header on each page": lines("Date,Rain", lambda d, v: "\nPage 2\nDate,Rain\n" * (d.day == 9) + f"{d},{v}"),
    "note among the rows": lines("Date,Rain", lambda d, v: "gauge moved,by the road\n" * (d.day == 9) + f"{d},{v}"),
    "tenths": lines("Date,Rain (0.1 mm)", lambda d, v: f"{d},{round(v * 10)}"),
    "inches in a note": lines("Rainfall in inches\nDate,Value", lambda d, v: f"{d},{v / 25.4:.10f}"),
    "unit column": lines("Date,Value,Unit", lambda d, v: f"{d},{v / 10:.2f},cm"),
    "stacked quantities": lines("date,element,value", "{d},TMAX,20\n{d},PRCP,{v}"),
    "day by month, stacked": "".join(
        f"Year {year}\n" + joined([*day_by_month(year, NAMES), ["Total", *[1] * 12]]) for year in (2019, 2020, 2021)
    ),
    "day by month, year in the corner": "".join(
        joined(day_by_month(year, ROMAN)).replace("Day", str(year)) for year in (2019, 2020, 2021)
    ),
    "day by month, year alone": "".join(
        f"{year}\n" + joined(day_by_month(year, range(1, 13))) for year in (2019, 2020, 2021)
    ),
    "day by month, year column": joined(
        [["Year", "Day", *NAMES], *([y, *row] for y in (2019, 2020, 2021) for row in day_by_month(y, NAMES)[1:])]
    ),
    "day by month, water years": "".join(
        f"Season {y}/{y - 1999}\n"
        + joined(
            [["Day", *(NAMES[m - 1] for m in WATER)]]
            + [[day, *(at(y + (m < 10), m, day) for m in WATER)] for day in range(1, 32)]
        )
        for y in (2019, 2020)
    ),
    "day by month, aligned text": "".join(
        f"Rain {year}\n"
        + "".join("".join(f"{'' if c is None else c:>7}" for c in row) + "\n" for row in day_by_month(year, NAMES))
        for year in (2019, 2020, 2021)
    ),
    "month by day": joined([["Year", "Month", *range(1, 32)], *month_rows(lambda d: (d.year, d.month))]),
    "month by day, named": joined([["Month", *(f"D{n}" for n in range(1, 32))], *month_rows(lambda d: [f"{d:%b %Y}"])]),
    "day by year": joined(
        [
            ["Date", 2019, 2020, 2021],
            *([f"{d:%d-%b}", *(at(y, d.month, d.day) for y in (2019, 2020, 2021))] for d in YEAR_2020),
        ]
    ),
    "tables side by side": joined(
        [["Date", "Rain", "", "Date", "Rain"]]
        + [
            [*pair, "", *other]
            for pair, other in zip(list(RAIN.items())[:366], [*list(RAIN.items())[366:], ("", "")], strict=True)
        ]
    ),
    "web page": "<html><table>" + lines("<tr><th>Date<th>Rain", "<tr><td>{d}</td><td>{v}</td></tr>") + "</table>",
    "GHCN-Daily": "\n".join(ghcn_line(first, element) for first in MONTHS for element in ("TMAX", "PRCP")),
    "GHCN by station": lines("", lambda d, v: f"XX000000001,{d:%Y%m%d},PRCP,{round(v * 10)},,,7,0700"),
    "ECA&D": lines(
        "STAID, SOUID,    DATE,   RR, Q_RR", lambda d, v: f"   1,   100,{d:%Y%m%d},{round(v * 10):5d},    0"
    ),
    "BoM": lines(
        "Product code,Station number,Year,Month,Day,Rainfall amount (millimetres),"
        "Period over which rainfall was measured (days),Quality",
        "IDC,000001,{d:%Y,%m,%d},{v},1,Y",
    ),
    "Open-Meteo": lines(
        "latitude,longitude,elevation\n36.4,44.3,975.0\n\ntime,rain_sum (mm),precipitation_sum "
        "(mm),precipitation_hours (h)",
        "{d},0.0,{v},3.0",
    ),
    "CHIRPS, wide": joined([["", *(f"X{d:%Y%m%d}_precipitation" for d in RAIN)], [1, *RAIN.values()]]),
    "CHIRPS, Earth Engine": lines("system:time_start,precipitation", '"{d:%b} {d.day}, {d.year}",{v}'),
    "SWAT": lines("Station  hill,\nLati    36.4\nLong    44.3\nElev     975", "{d:%Y%j}{v:05.1f}"),
    "SWAT, one gauge": lines("20191001", "{v}"),
    "SWAT+": lines("hill.pcp\nnbyr tstep lat lon elev\n3 0 36.4 44.3 975", "{d:%Y %j} {v}"),
    "HidroWeb": joined(
        [
            ["EstacaoCodigo", "NivelConsistencia", "Data", "Total", *(f"Chuva{n:02d}" for n in range(1, 32))],
            *month_rows(lambda d: (1234, 2, f"{d:%d/%m/%Y}", 5)),
            [1234, 1, "01/10/2019", 5, *[77] * 31],
        ],
        ";",
    ).replace(".", ","),
    "facts under the header": lines("Date,Hill\nLatitude,36.4\nOpened,1975-03-01", "{d},{v}"),
    "facts and no header": lines("station,name,Hill\ndataType,units,mm\ndata,first,2019-10-01", "{d},{v}"),
    "small table of facts first": lines(
        "From;To;Height;Latitude\n1961-01-01;2020-01-01;73;55.7\n\nDatum;Nederbörd", "{d};{v}"
    ),
    "R's row names": lines("date,rain", lambda d, v: f"{(d - min(RAIN)).days + 1},{d},{v}"),
    "station number first": lines("", "01013500 {d:%Y %m %d} {v} A"),
    "units in the cells": lines("Date,Rain", lambda d, v: f"{d},{v / 10:.2f} cm"),
    "hundredths": lines("Date,Rain (mm x 100)", lambda d, v: f"{d},{round(v * 100)}"),
    "whole numbers with a point": lines("Year,Month,Day,Rain", "{d.year}.0,{d.month}.0,{d.day}.0,{v}"),
    "full-width digits": CLEAN.translate(str.maketrans("0123456789.", "０１２３４５６７８９．")),
    "misspelt months": "".join(
        f"Rain {year}\n" + joined(day_by_month(year, ["Jan", "Febuary", *NAMES[2:5], "Jui", "Jui", *NAMES[7:]]))
        for year in (2019, 2020, 2021)
    ),
    "months kept as dates": joined(
        [["Day", *MONTHS], *([day, *(at(first.year, first.month, day) for first in MONTHS)] for day in range(1, 32))]
    ),
    "day by month, with counts of days": "".join(
        f"Elev 1850 m  Year {year}\n" + joined([*day_by_month(year, NAMES), ["Days", *[9] * 12], ["1-15", *[3] * 12]])
        for year in (2019, 2020, 2021)
    ),
    "the unit changes between tables": "".join(
        f"Rain ({unit})\n" + lines("Date,Value", "{d},{v}", {d: v / size for d, v in RAIN.items() if d.year in years})
        for unit, size, years in (("inches", 25.4, [2019]), ("mm", 1, [2020, 2021]))
    ),
    "DWD": lines("STATIONS_ID;MESS_DATUM;QN_6;  RS;RSF;SH_TAG;eor", "   44;{d:%Y%m%d};    3;{v:6.1f};   6;   0;eor"),
    "KNMI": lines(
        "# RH : Daily precipitation amount (in 0.1 mm)\n# TG : Daily mean temperature (in 0.1 degrees Celsius)\n"
        "# STN,YYYYMMDD,   TG,   RH\n",
        lambda d, v: f"  260,{d:%Y%m%d},  101,{round(v * 10):5d}",
    ),
    "Météo-France": lines(
        "NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;AAAAMMJJ;RR;QRR;TN;QTN", "1001;HILL;46.2;5.6;534;{d:%Y%m%d};{v};1;3.5;1"
    ),
    "Canada": lines(
        "Longitude (x),Station Name,Date/Time,Year,Month,Day,Total Rain (mm),Total Rain Flag,Total Snow "
        "(cm),Total Precip (mm)",
        "-75.7,HILL,{d},{d:%Y,%m,%d},0.0,,0.0,{v}",
    ),
}


@pytest.mark.parametrize("form", DAILY)
def test_daily_form(form):
    record = reading(DAILY[form]).record
    assert (record.step, record.unit, record.kind) == ("day", "mm", "rain")
    assert values_of(record) == RAIN


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Date;Température;Débit;Précipitations", "cp1252"),
        ("Fecha;Temperatura;Caudal;Precipitación", "utf-8-sig"),
        ("Data;Temperatura;Vazão;Chuva", "cp1252"),
        ("Дата;Температура;Расход;Осадки", "cp1251"),
        ("TARİH;SICAKLIK;AKIM;YAĞIŞ", "cp1254"),
        ("Tarix;Temperatur;Sərf;Yağıntı", "utf-16"),
        ("თარიღი;ტემპერატურა;ხარჯი;ნალექი", "utf-16-be"),
        ("Ημερομηνία;Θερμοκρασία;Παροχή;Βροχόπτωση", "cp1253"),
        ("التاريخ;الحرارة;التصريف;الأمطار", "cp1256"),
        ("Tanggal;Suhu;Debit;Curah Hujan", "utf-16-le"),
    ],
)
def test_languages_and_encodings(header, encoding):
    content = lines(header, "{d};11;22;{v}").encode(encoding)
    assert values_of(reading(content).record) == RAIN
    assert set(reading(content, kind="flow").record.values) == {22}
    assert set(reading(content, kind="temperature").record.values) == {11}
