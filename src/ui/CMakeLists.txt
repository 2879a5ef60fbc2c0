geodrape_room(ui USES base geo net tiles models scene render PACKAGES imgui glfw3)
