#pragma once

#include <unistd.h>

#include <catch2/catch.hpp>
#include <thread>

#include "app/idle.hpp"
#include "app/process.hpp"
#include "base/text.hpp"
#include "support/eventually.hpp"
#include "support/loopback_server.hpp"
#include "support/stage.hpp"

namespace geodrape::test {

/// The real program in a real window, on a screen of its own, over tiles whose red is ten times their zoom.
struct OnScreen {
    OnScreen() {
        REQUIRE(eventually([&] { return screen.output().ends_with('\n'); }));
        display["DISPLAY"] = ":" + std::string(trimmed(screen.output()));
    }

    void start(Words words) {
        words.insert(words.begin(), {GEODRAPE_PROGRAM, "--size", "800x600", "--terrain", "none", "--map",
                                     server.url("/{z}/{x}/{y}.png")});
        app.emplace(words, home, display);
    }

    void startAndRest(const Words& words) {
        start(words);
        xdo({"search", "--sync", "--onlyvisible", "--name", "geodrape", "windowfocus"});
        rest();
    }

    std::string xdo(Words words) const {
        words.insert(words.begin(), "xdotool");
        Process tool(words, home, display);
        REQUIRE(tool.wait() == 0);
        return tool.output();
    }

    /// Waits until the program has dealt with all input and its view is still. The tile server runs in this process.
    void rest() const {
        // Longer than the timers of animation and progress, and shorter than those of notices and the autosave.
        constexpr std::chrono::milliseconds horizon(600);
        REQUIRE(waitUntilIdle(app->id(), {screen.id(), getpid()}, horizon));
    }

    void press(const std::string& key) const {
        xdo({"key", key});
        rest();
    }

    /// Moves the mouse to a pixel and runs xdotool's `commands` there, late enough not to make a double-click.
    void useMouseAt(int x, int y, Words commands) const {
        if (lastPress && lastPress->pixel == glm::ivec2(x, y))
            std::this_thread::sleep_until(lastPress->handled + std::chrono::milliseconds(450));
        commands.insert(commands.begin(), {"mousemove", std::to_string(x), std::to_string(y)});
        xdo(commands);
        rest();
        lastPress = {{x, y}, std::chrono::steady_clock::now()};
    }

    void click(int x, int y) const { useMouseAt(x, y, {"click", "1"}); }

    /// The cursor shows in it too. Xvfb keeps the screen at the end of this file, as blue, green, red and a spare byte.
    scene::Rgb colourAt(int x, int y) const {
        const auto file = openFile(home.path("Xvfb_screen0"));
        const Bytes pixel = file->read(file->size() - 4 * (800 * (600 - y) - x), 4);
        return {pixel[2], pixel[1], pixel[0]};
    }

    int quit() {
        xdo({"key", "ctrl+q"});
        const int status = app->wait();
        UNSCOPED_INFO(app->errors());
        return status;
    }

    static HttpAnswer answer(const HttpRequest& request) {
        const auto address = split(request.target, '/');
        const auto number = [&](size_t field) { return std::stoi(std::string(address.at(field))); };
        const formats::Rgba colour{static_cast<uint8_t>(10 * number(1)), static_cast<uint8_t>(number(2) % 8 * 32), 0,
                                   255};
        return {200, std::string(asText(formats::encodePng(solidTile(colour))))};
    }

    struct MousePress {
        glm::ivec2 pixel;
        std::chrono::steady_clock::time_point handled;
    };

    ScratchFolder home;
    LoopbackServer server{answer};
    Process screen{{"Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "800x600x24", "-fbdir",
                    home.path()},
                   home};
    Environment display;
    std::optional<Process> app;
    mutable std::optional<MousePress> lastPress;
};

}  // namespace geodrape::test
