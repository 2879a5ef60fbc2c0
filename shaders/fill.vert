#include "vector.glsl"

out vec4 colour;

void main() {
    colour = colourAt(spotHere());
    emit(position);
}
