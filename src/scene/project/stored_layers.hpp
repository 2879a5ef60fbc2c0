#pragma once

#include "scene/project/project.hpp"
#include "scene/scene.hpp"

// Copies the settings of single layers between a scene and a project.
namespace geodrape::scene {

/// Each of these sets what the project has stored, and leaves the rest of the layer as it is.
void applyStored(MapLayer& layer, const ProjectLayer& stored);
void applyStored(TerrainLayer& layer, const ProjectLayer& stored);
void applyStored(VectorLayer& layer, const ProjectLayer& stored);

/// Each of these copies a layer's state into the project and returns true, unless the layer is still opening.
bool storeState(const MapLayer& layer, ProjectLayer& stored);
bool storeState(const TerrainLayer& layer, ProjectLayer& stored);
bool storeState(const VectorLayer& layer, ProjectLayer& stored);

ProjectFile toProjectFile(const FileLayer& file);
/// The style that the project has stored for a file, with the model's defaults for what it has not.
FileStyle storedStyle(const ProjectFile& stored, const models::Model& model);

}  // namespace geodrape::scene
