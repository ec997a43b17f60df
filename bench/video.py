"""Filtering 1080p video from file to file, beside ffmpeg's own filters."""

import subprocess

import numpy
import scipy.ndimage

import photos
from filtering import EDGE, SEPIA, ffmpeg_graph
from harness import FRAGMILL, WORK, Contestant, race, require, shell

ENCODER = "-c:v libx264 -preset veryfast -crf 18 -colorspace bt709"  # fragmill's defaults


def clip(frames):
    """A pan over a photograph."""
    still = photos.large_jpegs(1) + "/000.jpg"
    graph = "loop=-1:1,crop=1920:1080:'mod(3*n,2000)':'mod(n,1900)',scale=out_color_matrix=bt709:out_range=tv,format=yuv420p"
    return photos.made_once(f"clip{frames}.mp4", lambda path: shell(
        f'ffmpeg -v error -framerate 30 -i {still} -vf "{graph}" -frames:v {frames} {ENCODER} {path}'))


def frame_of(video, index):
    raw = subprocess.run(f"ffmpeg -v error -i {video} -vf 'select=eq(n\\,{index})' -frames:v 1 -pix_fmt rgb24 "
                         "-sws_flags accurate_rnd+full_chroma_int -f rawvideo -",
                         shell=True, cwd=WORK, check=True, capture_output=True).stdout
    return numpy.frombuffer(raw, numpy.uint8).reshape(1080, 1920, 3).astype(numpy.float32)


def checker(source, frames, expected, most_error):
    def check():
        count = shell("ffprobe -v error -count_packets -show_entries stream=nb_read_packets -of csv=p=0 out/0.mp4")
        require(int(count) == frames, f"{count.strip()} frames")
        error = numpy.abs(numpy.clip(expected(frame_of(source, 20)), 0, 255) - frame_of("out/0.mp4", 20)).mean()
        require(error <= most_error, f"mean error {error:.1f} levels")
    return check


def speed():
    source = clip(300)
    # The errors allowed are H.264's own, which are larger on the noise that edge makes.
    for step, expected, most_error in [("sepia", lambda frame: frame @ SEPIA.T, 3),
                                       ("edge", lambda frame: scipy.ndimage.correlate(frame, EDGE[:, :, None]), 6)]:
        graph = ffmpeg_graph(step) + ",scale=out_color_matrix=bt709,format=yuv420p"
        race(f"300 frames of 1080p H.264, {step}, to H.264", [
            Contestant("fragmill", f"{FRAGMILL} apply {source} -f {step} -o out/0.mp4"),
            Contestant("ffmpeg", f'ffmpeg -v error -i {source} -vf "{graph}" {ENCODER} out/0.mp4'),
        ], checker(source, 300, expected, most_error))


def memory():
    def contestant(frames):
        # Pipes on both sides leave fragmill as the largest process.
        def check():
            require(int(shell("cat printed")) >= frames * 1920 * 1080 * 3 // 2, "frames are missing")
        return Contestant(f"fragmill, {frames} frames", f"ffmpeg -v error -threads 1 -stream_loop {frames // 300 - 1} -i {clip(300)} "
                          f"-f yuv4mpegpipe - | {FRAGMILL} apply - -f sepia --format y4m -o - | wc -c", check=check)

    race("Memory over ten times the frames", [contestant(300), contestant(3000)], None)
