from PIL import Image

from designer.models.library.issuer_profiles import apply_profile, load_profile
from designer.models.library.templates import load_template


def test_an_issuer_profile_is_saved_and_applied_as_one_step(user, visit, tmp_path):
    Image.new("RGB", (120, 40), "navy").save(tmp_path / "logo.png")
    dialog = visit("issuers")
    dialog.fill("Name", "NIGHT RAIL")
    dialog.fill("RICS code", "1251")
    dialog.choose("Language", "Pol")
    dialog.save_as("Choose a logo…", tmp_path / "logo.png")
    user.until(lambda: dialog.dialog.brand.logo)
    dialog.press("Add a colour")
    dialog.fill("Colour 1: RGB", "#7a1020")
    dialog.fill("Colour 1: CMYK", "20 100 80 40")
    dialog.choose("Font", "Ubuntu")
    dialog.fill("Save as", "night")
    dialog.press("Save profile")
    assert load_profile("night").logo == (tmp_path / "logo.png").read_bytes()
    assert load_profile("night").brand.palette["accent"].cmyk == (0.2, 1, 0.8, 0.4)
    dialog.choose("Profile", "New")
    assert dialog["Name"].text() != "NIGHT RAIL"
    dialog.fill("Save as", "night")
    dialog.press("Save profile")
    assert "Replace night.toml" in dialog.answer("Cancel")
    dialog.choose("Profile", "night")
    dialog.press("Apply to this design")
    assert "1251" in user.row("C") and "BILET" in user.row("A") and "logo" in user.document.design.pictures
    assert user.document.design.brand.fonts.family == "Ubuntu"
    user.document.undo_stack.undo()
    assert not user.document.modified


def test_what_is_removed_from_the_designs_own_brand_is_gone(user, visit):
    user.document.edit("Brand", apply_profile(user.document.design, load_profile("luna-rail")))
    dialog = visit("issuers")
    dialog.press("Remove colour 2")
    dialog.press("Remove the logo")
    dialog.press("Apply to this design")
    assert list(user.document.design.brand.colours) == ["accent"] and not user.document.design.pictures


def test_a_template_goes_into_the_teams_folder(user, visit, tmp_path):
    for price in ("1.00", "2.00"):
        user.document.set_facts({"price": price})
        dialog = visit("save_template")
        dialog.fill("Title", "Night train <b>")
        dialog.fill("Folder", tmp_path / "team")
        dialog.key("Return", "Folder")
    assert load_template("night-train-b").facts["price"] == "1.00"
    dialog.answer("Replace")
    assert load_template("night-train-b").facts["price"] == "2.00"
