"""Draws a fragment shader on Mesa's OpenGL ES as it is, so that llvmpipe honours its precision qualifiers."""

import ctypes
import os

import numpy
import numpy.typing

EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_SURFACE_TYPE, EGL_PBUFFER_BIT = 0x3040, 4, 0x3033, 1
EGL_RED_SIZE, EGL_ALPHA_SIZE, EGL_WIDTH, EGL_HEIGHT, EGL_NONE = 0x3024, 0x3021, 0x3057, 0x3056, 0x3038
EGL_CONTEXT_CLIENT_VERSION = 0x3098
GL_FRAGMENT_SHADER, GL_VERTEX_SHADER, GL_LINK_STATUS = 0x8B30, 0x8B31, 0x8B82
GL_TRIANGLES, GL_UNSIGNED_BYTE, GL_FLOAT, GL_RGBA, GL_COLOR_BUFFER_BIT = 4, 0x1401, 0x1406, 0x1908, 0x4000
VERTEX_SHADER = "attribute vec4 corner; void main() { gl_Position = corner; }"
CORNERS = (ctypes.c_float * 6)(-1, -1, 3, -1, -1, 3)

Pixels = numpy.typing.NDArray[numpy.uint8]


def integers(*values: int) -> "ctypes.Array[ctypes.c_int]":
    return (ctypes.c_int * len(values))(*values)


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        os.environ["EGL_PLATFORM"] = "surfaceless"
        egl, self.gl = ctypes.CDLL("libEGL.so.1"), ctypes.CDLL("libGLESv2.so.2")
        for function in (egl.eglGetDisplay, egl.eglCreateContext, egl.eglCreatePbufferSurface):
            function.restype = ctypes.c_void_p
        display, config = ctypes.c_void_p(egl.eglGetDisplay(None)), ctypes.c_void_p()
        egl.eglInitialize(display, None, None)
        wanted = integers(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
                          EGL_RED_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_NONE)
        egl.eglChooseConfig(display, wanted, ctypes.byref(config), 1, integers(0))
        context = egl.eglCreateContext(display, config, None, integers(EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE))
        size = integers(EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE)
        surface = ctypes.c_void_p(egl.eglCreatePbufferSurface(display, config, size))
        if not egl.eglMakeCurrent(display, surface, surface, ctypes.c_void_p(context)):
            raise SystemExit("there is no OpenGL ES context")

    def draw(self, source: str, seconds: float) -> Pixels | None:
        """Sets u_resolution and u_time. Returns None if the shader does not compile."""
        gl = self.gl
        program = gl.glCreateProgram()
        for kind, text in ((GL_VERTEX_SHADER, VERTEX_SHADER), (GL_FRAGMENT_SHADER, source)):
            shader = gl.glCreateShader(kind)
            gl.glShaderSource(shader, 1, ctypes.byref(ctypes.c_char_p(text.encode())), None)
            gl.glCompileShader(shader)
            gl.glAttachShader(program, shader)
        gl.glLinkProgram(program)
        linked = integers(0)
        gl.glGetProgramiv(program, GL_LINK_STATUS, linked)
        if not linked[0]:
            return None
        gl.glUseProgram(program)
        gl.glUniform2f(gl.glGetUniformLocation(program, b"u_resolution"),
                       ctypes.c_float(self.width), ctypes.c_float(self.height))
        gl.glUniform1f(gl.glGetUniformLocation(program, b"u_time"), ctypes.c_float(seconds))
        gl.glEnableVertexAttribArray(0)
        gl.glVertexAttribPointer(0, 2, GL_FLOAT, 0, 0, CORNERS)
        gl.glClear(GL_COLOR_BUFFER_BIT)
        gl.glDrawArrays(GL_TRIANGLES, 0, 3)
        pixels = numpy.empty((self.height, self.width, 4), numpy.uint8)
        gl.glReadPixels(0, 0, self.width, self.height, GL_RGBA, GL_UNSIGNED_BYTE, ctypes.c_void_p(pixels.ctypes.data))
        return pixels
