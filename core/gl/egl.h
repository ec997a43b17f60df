#pragma once

#include <string>
#include <vector>

#include <glad/egl.h>

// Finds EGL at run time, so that the commands that draw nothing work on a machine without it.
namespace fragmill::gl {

struct Route {
    std::size_t index = 0;
    std::string name;
    EGLenum platform = EGL_NONE;  // EGL_NONE is the default display
    void* nativeDisplay = nullptr;
    bool knownSoftware = false;
};

// Loads libEGL and lists its ways to a driver, the likeliest hardware first.
std::vector<Route> findRoutes();

// A null display stands for the library itself.
bool hasEglExtension(EGLDisplay display, std::string_view name);

// Whether libEGL has any of the JSON files by which it finds drivers.
bool hasVendorFile();

// The name of EGL's latest error.
std::string lastEglError();

}  // namespace fragmill::gl
