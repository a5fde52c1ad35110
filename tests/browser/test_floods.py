from playwright.sync_api import expect

from dashboard.paths import DATA

SERIES = DATA / "examples" / "synthetic-storms" / "series.csv"


def test_a_flood_from_the_design_storm_through_the_dam_and_a_pasted_forecast(planner):
    planner.open("/floods")
    expect(planner.results).to_contain_text("The 100-year flood peaks at about")
    planner.enter("Curve number for floods", 100)
    expect(planner.figure("Flood volume")).to_have_text("16.4")  # 0.95 × 130 mm on 132.5 km²

    planner.go("Through the dam")
    planner.enter("Top of the dam (m)", 861)
    expect(planner.results).to_contain_text("overtops the dam")
    planner.enter("Starting level (m)", 865.9)
    planner.enter("Weir length (m)", 1)
    expect(planner.results.get_by_role("alert")).to_contain_text("rises past 866 m")
    planner.choose("Outflow from", "A rating table")
    planner.page.get_by_text("Paste from a spreadsheet").last.click()
    rating = planner.field("These rows replace the table").last
    rating.fill("860\t0\n860.1\t2000\n866\t2000")
    rating.blur()
    expect(planner.figure("Outflow peak")).to_have_text("2,000")

    planner.go("Forecast")
    planner.field("Or paste the rain (mm a step)").fill("10 -20 10")
    planner.click("Use the pasted rain")
    expect(planner.page.locator("#inputs")).to_contain_text("“-20” is not a rain")
    planner.field("Or paste the rain (mm a step)").fill("10 20 10")
    planner.click("Use the pasted rain")
    expect(planner.figure("Forecast volume")).to_have_text("5.30")
    expect(planner.results).not_to_contain_text("Exercise")
    planner.click("Remove")
    expect(planner.results).to_contain_text("There is no forecast yet")


def test_storms_from_an_upload_to_the_flood_page(planner):
    planner.open("/storms")
    expect(planner.figure("Mean abstraction ratio λ")).to_have_text("0.014")
    planner.upload("storms", SERIES)
    planner.enter("Catchment area (km²)", 20)
    expect(planner.figure("Storms used")).to_have_text("12")
    planner.choose("Storms ticked off", "2030-01-07 06:00")
    expect(planner.figure("Storms used")).to_have_text("11")

    planner.go("Hydrographs")
    planner.enter("Runoff starts (h)", 0)
    expect(planner.figure("Initial abstraction")).to_have_text("0.0")
    planner.enter("Runoff ends (h)", 0.1)
    expect(planner.page.locator("#inputs")).to_contain_text("must end after it starts")
    planner.click("Find the ends again")
    expect(planner.figure("Initial abstraction")).not_to_have_text("0.0")

    planner.click("Use this λ, CN and unit hydrograph for floods")
    expect(planner.page.locator("h1")).to_contain_text("Floods")
    expect(planner.field("Unit hydrograph")).to_have_value("My own ordinates")
    assert abs(float(planner.field("Curve number for floods").input_value()) - 72) < 2
    expect(planner.results).to_contain_text("The 100-year flood peaks at about")


def test_looking_at_a_storm_is_no_edit_but_choosing_it_for_the_report_is(planner):
    planner.open("/storms?study=synthetic-storms&tab=hydrographs")
    planner.field("Storm shown").click()
    planner.page.get_by_role("option", name="2030-01-07 06:00").click()
    expect(planner.results).to_contain_text("The storm of 2030-01-07 06:00")
    assert planner.study_id == "synthetic-storms"
    planner.click("Show this storm in the report")
    expect(planner.page.locator("h1")).to_contain_text("(copy)")
    planner.go("Losses")
    planner.go("Hydrographs")
    expect(planner.results).to_contain_text("The storm of 2030-01-07 06:00")
