#include <gmock/gmock.h>

#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using UnknownKeys = Sandbox;

TEST_F(UnknownKeys, OfAnIsfHeaderAreNamedUnlessTheyAreText) {
    write("s.fs", R"(/*{"AUTHOR": "x", "CATEGORIES": [], "PASS": [{}], "PASSES": [{"PERSISTANT": true}],
        "INPUTS": [{"NAME": "a", "TYPE": "float", "LABEL": "A", "DEFALT": 1}]}*/
        void main() { gl_FragColor = vec4(a); })");
    EXPECT_EQ(
        sh("fragmill compile s.fs").err,
        "fragmill: warning: s.fs: an entry of INPUTS has the unknown key 'DEFALT', which is ignored\n"
        "fragmill: warning: s.fs: an entry of PASSES has the unknown key 'PERSISTANT', which is ignored\n"
        "fragmill: warning: s.fs: the ISF header has the unknown key 'PASS', which is ignored\n");
}

TEST_F(UnknownKeys, OfAShadertoyExportAreNamed) {
    write(
        "s.json",
        R"({"ver": "0.1", "info": {"likes": 3}, "renderpass": [{"type": "image", "name": "Image", "scale": 2,
        "code": "void mainImage(out vec4 c, vec2 p) { c = vec4(1); }",
        "inputs": [{"channel": 0, "type": "texture", "published": 1, "sampler": {"wrap": "mirror", "flip": true}}]}]})");
    EXPECT_EQ(
        sh("fragmill compile s.json").err,
        "fragmill: warning: s.json (Image) has the unknown key 'scale', which is ignored\n"
        "fragmill: warning: s.json (Image): a sampler has the unknown key 'flip', which is ignored\n"
        "fragmill: warning: s.json (Image): a sampler has the unknown wrap 'mirror', which is ignored\n");
}

}  // namespace
}  // namespace fragmill::test
