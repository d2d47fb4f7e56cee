"""Invented exports in the services' other languages, steps and variables."""

import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import RecordSpec, VariableSpec, read_record_file

SMHI = "Stationsnamn;Stationsnummer\nAlby;99999\n\nParameternamn;Beskrivning;Enhet\n"
LCD = "STATION,DATE,REPORT_TYPE,HourlyStationPressure,HourlyWindSpeed\nUSW00099999,2011-01-13T00:52:00,FM-15,"
EXPORTS = {
    "Canada in French": (
        '"Longitude (x)","Latitude (y)","Nom de la Station","ID climatologique","Date/Heure","Temp max.(°C)",'
        '"Neige au sol (cm)","Neige au sol Indicateur","Vit. raf. max. (km/h)"\n'
        '"-73,75","45,47","AULNE","7999999","2011-01-13","3,1","12","","72"\n'
        '"-73,75","45,47","AULNE","7999999","2011-01-14","-1,5","0","M","54"\n',
        {"snow_depth": [120], "wind_gust": [20, 15], "temperature_max": [3.1, -1.5]},
    ),
    "FMI in Finnish, where -1 is also a temperature": (
        "Havaintoasema,Vuosi,Kuukausi,Päivä,Aika [Paikallinen aika],Lumensyvyys [cm],Alin lämpötila [°C]\n"
        "Leppä,2011,1,13,02:00,-1,-1\nLeppä,2011,1,14,02:00,3,-\n",
        {"snow_depth": [0, 30], "temperature_min": [-1]},
    ),
    "SMHI snow in metres": (
        f"{SMHI}Snödjup;momentanvärde;metre\n\nDatum;Tid (UTC);Snödjup;Kvalitet;;Tidsutsnitt:\n"
        "2011-01-13;06:00:00;0.48;G;;a note\n2011-01-14;06:00:00;-0.01;G\n",
        {"snow_depth": [480, 0]},
    ),
    "SMHI's two columns of one name": (
        f"{SMHI}Lufttemperatur;min, 1 gång per dygn;degree celsius\n"
        "Lufttemperatur;max, 1 gång per dygn;degree celsius\n\n"
        "Från Datum Tid (UTC);Till Datum Tid (UTC);Representativt dygn;"
        "Lufttemperatur;Kvalitet;Lufttemperatur;Kvalitet\n"
        "2011-01-12 18:00:01;2011-01-13 18:00:00;2011-01-13;-9.5;Y;-2.0;Y\n",
        {"temperature_min": [-9.5], "temperature_max": [-2]},
    ),
    "Météo-France by the hour": (
        "NUM_POSTE;NOM_USUEL;AAAAMMJJHH;FF;QFF;FXI;QFXI;NEIGETOT;QNEIGETOT\n"
        "5999001;AULNE;2011011306;7.5;1;17.2;1;40;9\n",
        {"snow_depth": [400], "wind_speed": [7.5], "wind_gust": [17.2]},
    ),
    "MeteoSwiss in km/h": (
        "station_abbr;reference_timestamp;fu3010h0;fu3010h1\nAAA;13.01.2011 06:00;36;72\n",
        {"wind_speed": [10], "wind_gust": [20]},
    ),
    "DWD's gusts": (
        "STATIONS_ID;MESS_DATUM;QN_8;FX_911;eor\n  433;2011011306;  3;  21.5;eor\n",
        {"wind_gust": [21.5]},
    ),
    "KNMI's hourly mean fills a gap": (
        "# STN,YYYYMMDD,   HH,   FH,   FF\n901,20110113,1,50,40\n901,20110113,2,60,   \n",
        {"wind_speed": [4, 6]},
    ),
    "IMGW through a Polish spreadsheet": (
        "999990001;OLSZYNKA;2011;1;13;1,7;;-5,3;;-0,8;;-9;;4,4;;S;8;\n",
        {"snow_depth": [80], "temperature_mean": [-0.8], "temperature_min": [-5.3], "temperature_max": [1.7]},
    ),
    "Canada with a column of the user's": (
        "Climate ID,Date/Time,Snow on Grnd (cm),swe_mm\n6999999,2011-01-13,12,30\n",
        {"snow_depth": [120], "snow_water_equivalent": [30]},
    ),
    "LCD in US units": (f"{LCD}29.92,10\n", {"wind_speed": [4.4704]}),
    "LCD in metric units": (f"{LCD}1013.2,10\n", {"wind_speed": [10]}),
    "MIDAS with a superseded row": (
        "ob_end_time,version_num,src_id,snow_depth\n2011-01-13 09:00:00,0,9,120\n"
        "2011-01-13 09:00:00,1,9,12\nend data\n",
        {"snow_depth": [120]},
    ),
    "JMA by the hour": (
        ",A町,A町,A町,A町\n年月日時,風速(m/s),風速(m/s),風速(m/s),風速(m/s)\n,,,風向,風向\n,,品質情報,,品質情報\n"
        "2011/1/13 1:00:00,3.5,8,北北西,8\n2011/1/13 2:00:00,0.1,8,静穏,8\n",
        {"wind_speed": [3.5, 0.1], "wind_direction": [337.5]},
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_is_read_with_no_setting(saved, name):
    text, expected = EXPORTS[name]
    file = read_record_file(saved(text))
    found = {each.variable: each.value.round(6).tolist() for each in file.series}
    assert (found, file.notes) == (expected, [])


def test_snotel_stations_side_by_side(saved):
    head = (
        "Date,Alder (901) Snow Depth (in) Start of Day Values,Birch (902) Snow Depth (in) Start of Day Values"
    )
    series = read_record_file(saved(f"{head}\n2011-01-13,10,20\n")).series
    assert {each.station_id: each.value[0] for each in series} == {"901": 254, "902": 508}


def test_an_export_that_shows_no_unit_asks_for_just_that(saved):
    path = saved(f"{LCD},10\n")
    with pytest.raises(InputError, match='"HourlyWindSpeed" states no unit'):
        read_record_file(path)
    spec = RecordSpec((VariableSpec("wind_speed", "HourlyWindSpeed", "mph"),))
    assert read_record_file(path, spec).series[0].value == pytest.approx([4.4704])


def test_tenths_that_were_converted_already_are_refused(saved):
    with pytest.raises(InputError, match=r"not a whole number of 0\.1 m/s"):
        read_record_file(saved("STN,YYYYMMDD,HH,FF\n901,20110113,1,4.5\n"))


def test_a_few_short_names_make_no_format(saved):
    with pytest.raises(InputError, match="states no unit"):
        read_record_file(saved("date,T,P,DD,FF\n2011-01-13,-35,10101,200,40\n"))


@pytest.mark.parametrize(
    ("encoding", "names"), [("cp1250", "Łódź Białystok Gdańsk"), ("cp932", "積雪町 東町")]
)
def test_a_code_page_is_told_by_its_language(saved, encoding, names):
    rows = "".join(f"{name},2011-01-13,12\n" for name in names.split())
    series = read_record_file(saved(f"station,date,snow_depth_cm\n{rows}".encode(encoding))).series
    assert [each.station_id for each in series] == names.split()
