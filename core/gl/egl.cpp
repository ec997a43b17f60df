#include "core/gl/egl.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <mutex>

#include <dlfcn.h>

#include "core/support/error.h"
#include "core/support/text.h"
#include "core/system/installation.h"
#include "core/system/memory_cap.h"

namespace fragmill::gl {
namespace {

void* eglLibrary() {
    static void* const library = dlopen("libEGL.so.1", RTLD_LAZY | RTLD_LOCAL);
    return library;
}

GLADapiproc findEglFunction(const char* name) {
    if (void* exported = dlsym(eglLibrary(), name)) return reinterpret_cast<GLADapiproc>(exported);
    return eglGetProcAddress(name);
}

bool listsExtension(const char* extensions, std::string_view name) {
    const auto names = splitAtSpaces(extensions != nullptr ? extensions : "");
    return std::find(names.begin(), names.end(), name) != names.end();
}

std::vector<Route> deviceRoutes() {
    constexpr EGLint kMostDevices = 64;
    std::array<EGLDeviceEXT, kMostDevices> devices{};
    EGLint count = 0;
    eglQueryDevicesEXT(kMostDevices, devices.data(), &count);
    std::vector<Route> routes;
    for (EGLint i = 0; i < count; ++i) {
        EGLDeviceEXT device = devices.at(static_cast<std::size_t>(i));
        const bool isSoftware =
            listsExtension(eglQueryDeviceStringEXT(device, EGL_EXTENSIONS), "EGL_MESA_device_software");
        routes.push_back({0, fmt::format("EGL device {}", i), EGL_PLATFORM_DEVICE_EXT, device, isSoftware});
    }
    return routes;
}

}  // namespace

std::vector<Route> findRoutes() {
    const MemoryHeadroom headroom(0);  // libEGL passes over a driver that it cannot map, in silence
    if (eglLibrary() == nullptr) {
        throw SetupError(
            "cannot load libEGL.so.1, which drawing needs: apt install libegl1 libegl-mesa0 libgl1-mesa-dri");
    }
    static std::once_flag hasLoader;
    std::call_once(hasLoader, gladSetEGLOnDemandLoader, findEglFunction);

    std::vector<Route> routes;
    if (hasEglExtension(EGL_NO_DISPLAY, "EGL_EXT_platform_device")) routes = deviceRoutes();
    if (hasEglExtension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless")) {
        routes.push_back({.name = "surfaceless platform", .platform = EGL_PLATFORM_SURFACELESS_MESA});
    }
    routes.push_back({.name = "default display"});
    if (runsFromBundle()) std::erase_if(routes, [](const Route& route) { return !route.knownSoftware; });
    if (routes.empty() && memoryCap()) throw std::bad_alloc();
    if (routes.empty()) throw SetupError("the bundle's own driver does not load; unpack the bundle again");
    std::stable_partition(routes.begin(), routes.end(),
                          [](const Route& route) { return !route.knownSoftware; });
    for (std::size_t i = 0; i < routes.size(); ++i) routes[i].index = i;
    return routes;
}

bool hasEglExtension(EGLDisplay display, std::string_view name) {
    return listsExtension(eglQueryString(display, EGL_EXTENSIONS), name);
}

bool hasVendorFile() {
    std::error_code ignored;
    if (const char* files = std::getenv("__EGL_VENDOR_LIBRARY_FILENAMES")) {
        return std::ranges::any_of(
            split(files, ':'), [&](std::string_view file) { return std::filesystem::exists(file, ignored); });
    }
    const char* given = std::getenv("__EGL_VENDOR_LIBRARY_DIRS");
    for (const std::string_view folder :
         split(given != nullptr ? given : "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d", ':')) {
        for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
            if (entry.path().extension() == ".json") return true;
        }
    }
    return false;
}

std::string lastEglError() {
    constexpr std::array kFromSuccess{"no such display",   "EGL_NOT_INITIALIZED",     "EGL_BAD_ACCESS",
                                      "EGL_BAD_ALLOC",     "EGL_BAD_ATTRIBUTE",       "EGL_BAD_CONFIG",
                                      "EGL_BAD_CONTEXT",   "EGL_BAD_CURRENT_SURFACE", "EGL_BAD_DISPLAY",
                                      "EGL_BAD_MATCH",     "EGL_BAD_NATIVE_PIXMAP",   "EGL_BAD_NATIVE_WINDOW",
                                      "EGL_BAD_PARAMETER", "EGL_BAD_SURFACE",         "EGL_CONTEXT_LOST"};
    const EGLint code = eglGetError();
    const auto position = static_cast<std::size_t>(code - EGL_SUCCESS);
    return position < kFromSuccess.size() ? kFromSuccess.at(position)
                                          : fmt::format("EGL error 0x{:04X}", code);
}

}  // namespace fragmill::gl
