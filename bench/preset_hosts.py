"""Runs real RetroArch, and libplacebo through ffmpeg, with no display and no GPU."""

import os
import pathlib
import platform
import re
import shlex
import subprocess

# A picture counts as stable if it is alike after both.
RETROARCH_FRAMES = (10, 13)
RETROARCH_SECONDS = 300
RETROARCH_SETTINGS = {
    "audio_driver": "null", "menu_driver": "rgui", "config_save_on_exit": "false", "video_vsync": "false",
    "video_shader_enable": "true", "video_gpu_screenshot": "true", "builtin_imageviewer_enable": "true",
    "aspect_ratio_index": "21", "video_font_enable": "false", "menu_enable_widgets": "false", "video_smooth": "false",
}
# After any of these, RetroArch shows the plain picture.
RETROARCH_FAILURES = re.compile(
    r"Couldn't find any video driver|Stock GLSL shaders|Falling back to stock|Failed to (compile|link|create|load)"
    r".*(shader|program|preset|texture|LUT)", re.IGNORECASE)


def run_retroarch(preset: pathlib.Path, picture: pathlib.Path, scale: int, frames: int, output: pathlib.Path) -> bool:
    """Saves a screenshot, and returns whether it was drawn with the preset."""
    home = output.parent
    settings = {**RETROARCH_SETTINGS, "video_scale": scale,
                "video_driver": "gl" if preset.suffix == ".glslp" else "glcore"}
    (home / "retroarch.cfg").write_text("".join(f'{key} = "{value}"\n' for key, value in settings.items()))
    output.unlink(missing_ok=True)
    result = subprocess.run(
        ["xvfb-run", "-a", "timeout", "--signal=KILL", str(RETROARCH_SECONDS),
         os.environ.get("RETROARCH", "retroarch"), "-v", "-c", str(home / "retroarch.cfg"),
         "-L", "imageviewer", f"--set-shader={preset}", f"--max-frames={frames}", "--max-frames-ss",
         f"--max-frames-ss-path={output}", str(picture)],
        env={**os.environ, "HOME": str(home), "XDG_RUNTIME_DIR": str(home)},
        capture_output=True, text=True, errors="replace")
    return output.exists() and not RETROARCH_FAILURES.search(result.stdout + result.stderr)


def libplacebo_command(shader: pathlib.Path, picture: pathlib.Path, scale: int, output: pathlib.Path) -> str:
    """What the shader leaves undone is scaled as fragmill does it, and the PNG is compressed quickly."""
    # Debian 12's libplacebo draws a pass that is saved as MAIN, and then drops the result.
    respelt = picture.with_name("respelt.glsl")
    respelt.write_text(re.sub(r"(?m)^//!SAVE MAIN$", "//!SAVE MAINPRESUB", shader.read_text()))
    driver = f"/usr/share/vulkan/icd.d/lvp_icd.{platform.machine()}.json"
    options = "upscaler=lanczos:downscaler=lanczos:sigmoid=0:disable_linear=1:dithering=none"
    filters = (f"format=bgr0,hwupload,libplacebo=w=iw*{scale}:h=ih*{scale}:custom_shader_path={respelt}:{options}"
               ":format=bgr0,hwdownload,format=bgr0")
    return shlex.join(["env", f"VK_ICD_FILENAMES={driver}", "ffmpeg", "-v", "error", "-nostdin", "-y",
                       "-init_hw_device", "vulkan", "-i", str(picture), "-vf", filters, "-compression_level", "1",
                       str(output)])
