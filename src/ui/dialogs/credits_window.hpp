#pragma once

namespace geodrape::ui {

/// Shows the licence and the tables of docs/credits.md.
void showCreditsWindow(bool& open);

}  // namespace geodrape::ui
