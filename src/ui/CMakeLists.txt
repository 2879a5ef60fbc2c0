geodrape_room(ui USES base geo net tiles terrain vectors analysis scene render PACKAGES imgui glfw3)
