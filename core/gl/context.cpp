#include "core/gl/context.h"

#include <algorithm>
#include <array>

#include "core/gl/egl.h"
#include "core/gl/status.h"
#include "core/support/error.h"
#include "core/support/log.h"

namespace fragmill::gl {
namespace {

void require(bool succeeded, std::string_view call) {
    if (!succeeded) throw Error("{} failed: {}", call, lastEglError());
}

std::string textOf(GLenum name) {
    const GLubyte* text = glGetString(name);
    return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

DeviceKind kindOf(const Route& route, std::string_view renderer) {
    constexpr std::array kSoftwareRenderers{"llvmpipe", "softpipe", "SwiftShader"};
    const bool isSoftware =
        route.knownSoftware ||
        std::any_of(kSoftwareRenderers.begin(), kSoftwareRenderers.end(),
                    [&](const char* name) { return renderer.find(name) != std::string_view::npos; });
    return isSoftware ? DeviceKind::Software : DeviceKind::Hardware;
}

std::vector<Route> routesFor(const DeviceChoice& choice) {
    std::vector<Route> routes = findRoutes();
    if (const auto* index = std::get_if<std::size_t>(&choice)) {
        if (*index < routes.size()) return {routes[*index]};
        throw SetupError("there is no device {}; 'fragmill devices' lists 0 to {}", *index,
                         routes.size() - 1);
    }
    if (const auto* kind = std::get_if<DeviceKind>(&choice);
        kind != nullptr && *kind == DeviceKind::Software) {
        std::stable_partition(routes.begin(), routes.end(),
                              [](const Route& route) { return route.knownSoftware; });
    }
    return routes;
}

}  // namespace

std::unique_ptr<Context> Context::open(const DeviceChoice& choice) {
    const auto* kind = std::get_if<DeviceKind>(&choice);
    std::vector<DeviceInfo> tried;
    for (const Route& route : routesFor(choice)) {
        auto context = std::make_unique<Context>(route);
        const DeviceInfo& device = context->device();
        log::debug("device {} ({}): {}", device.index, device.route,
                   device.problem.empty() ? device.renderer : device.problem);
        if (device.problem.empty() && (kind == nullptr || *kind == device.kind)) return context;
        tried.push_back(device);
    }
    const char* wanted = kind == nullptr                 ? "device"
                         : *kind == DeviceKind::Hardware ? "hardware device"
                                                         : "software device";
    throw SetupError("{}", explainNoDevice(wanted, tried));
}

Context::Context(const Route& route) : device_{.index = route.index, .route = route.name} {
    try {
        start(route);
    } catch (const Error& error) {
        device_.problem = error.what();
    }
}

void Context::start(const Route& route) {
    EGLDisplay display = route.platform == EGL_NONE
                             ? eglGetDisplay(EGL_DEFAULT_DISPLAY)
                             : eglGetPlatformDisplayEXT(route.platform, route.nativeDisplay, nullptr);
    require(display != EGL_NO_DISPLAY, "eglGetDisplay");
    require(eglInitialize(display, nullptr, nullptr) == EGL_TRUE, "eglInitialize");
    display_ = display;
    require(eglBindAPI(EGL_OPENGL_ES_API) == EGL_TRUE, "eglBindAPI");

    constexpr std::array<EGLint, 5> kConfigWanted{EGL_RENDERABLE_TYPE, EGL_OPENGL_ES3_BIT_KHR,
                                                  EGL_SURFACE_TYPE, 0, EGL_NONE};
    EGLConfig config = nullptr;
    EGLint configCount = 0;
    require(eglChooseConfig(display, kConfigWanted.data(), &config, 1, &configCount) == EGL_TRUE,
            "eglChooseConfig");
    if (configCount == 0) throw Error("it has no OpenGL ES 3 configuration");

    constexpr std::array<EGLint, 3> kContextWanted{EGL_CONTEXT_CLIENT_VERSION, 3, EGL_NONE};
    context_ = eglCreateContext(display, config, EGL_NO_CONTEXT, kContextWanted.data());
    require(context_ != EGL_NO_CONTEXT, "eglCreateContext");
    attach();
    if (gladLoadGLES2(eglGetProcAddress) == 0 || GLAD_GL_ES_VERSION_3_0 == 0) {
        throw Error("its OpenGL ES is older than 3.0");
    }

    device_.renderer = textOf(GL_RENDERER);
    device_.version = textOf(GL_VERSION);
    device_.kind = kindOf(route, device_.renderer);
    device_.maxTextureSize = integerOf(GL_MAX_TEXTURE_SIZE);
}

void Context::attach() const {
    require(eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_TRUE, "eglMakeCurrent");
}

void Context::detach() const {
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}

// The display belongs to the whole process, and stays: ending it would only spend time unloading the driver.
Context::~Context() {
    if (display_ == nullptr) return;
    detach();
    if (context_ != nullptr) eglDestroyContext(display_, context_);
}

}  // namespace fragmill::gl
