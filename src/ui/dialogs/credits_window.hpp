#pragma once

namespace geodrape {

/// Shows the licence and the tables of docs/credits.md.
void showCreditsWindow(bool& open);

}  // namespace geodrape
