#pragma once

namespace geodrape {

/// The licence, and the tables of docs/credits.md.
void showCreditsWindow(bool& open);

}  // namespace geodrape
