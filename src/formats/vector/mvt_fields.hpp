#pragma once

#include <cstdint>

// The numbers that the Mapbox Vector Tile specification gives to its protobuf fields and commands.
namespace geodrape::formats::mvt {

constexpr uint32_t tileLayer = 3;

constexpr uint32_t layerName = 1;
constexpr uint32_t layerFeature = 2;
constexpr uint32_t layerKey = 3;
constexpr uint32_t layerValue = 4;
constexpr uint32_t layerExtent = 5;
constexpr uint32_t layerVersion = 15;

constexpr uint32_t featureTags = 2;
constexpr uint32_t featureType = 3;
constexpr uint32_t featureGeometry = 4;

constexpr uint32_t valueString = 1;
constexpr uint32_t valueFloat = 2;
constexpr uint32_t valueDouble = 3;
constexpr uint32_t valueInt = 4;
constexpr uint32_t valueUint = 5;
constexpr uint32_t valueSint = 6;
constexpr uint32_t valueBool = 7;

constexpr uint32_t moveTo = 1;
constexpr uint32_t lineTo = 2;
constexpr uint32_t closePath = 7;

}  // namespace geodrape::formats::mvt
