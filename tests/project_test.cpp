#include "core/support/text.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

// The manual, the completions and the project's own checks.
namespace fragmill::test {
namespace {

using testing::HasSubstr;

Path helpFile(const char* name) {
    return Path(FRAGMILL_PROGRAM).parent_path() / "help" / name;
}

std::vector<std::string> manualPages() {
    std::vector<std::string> pages{"README.md"};
    for (const auto& entry : std::filesystem::directory_iterator(FRAGMILL_SOURCE "/docs")) {
        if (entry.path().extension() == ".md") pages.push_back("docs" / entry.path().filename());
    }
    std::sort(pages.begin(), pages.end());
    return pages;
}

class Manual : public Sandbox, public testing::WithParamInterface<std::string> {};

// A block fenced as "sh" must succeed. One fenced as "LANGUAGE file=NAME" is saved first.
TEST_P(Manual, ItsCommandsWorkAndItsLinksLead) {
    ASSERT_EQ(sh("cp -r $SOURCE/examples $SOURCE/test_images .").status, 0);
    for (const char* photo : {"photo.jpg", "photos/a.jpg", "photos/trip/b.jpg", "mask.png"}) {
        save(photo, noise({48, 32}));
    }
    const Path page = FRAGMILL_SOURCE / Path(GetParam());
    const std::string text = read(page);
    std::optional<std::string_view> fence;
    std::string block;
    for (const std::string_view line : split(text, '\n')) {
        if (!line.starts_with("```")) {
            block.append(line) += '\n';
            continue;
        }
        if (fence && fence->find(" file=") != std::string_view::npos) {
            write(fence->substr(fence->find('=') + 1), block);
        }
        if (fence == "sh") {
            const Outcome run = sh("set -e; export PARALLEL=--will-cite\n" + block);
            EXPECT_EQ(run.status, 0) << block << run.err;
        }
        fence = fence ? std::nullopt : std::optional(line.substr(3));
        block.clear();
    }
    for (std::size_t link = text.find("]("); link != std::string::npos; link = text.find("](", link + 1)) {
        const std::string target = text.substr(link + 2, text.find_first_of("#)", link) - link - 2);
        EXPECT_TRUE(identityOf(page.parent_path() / target)) << target;
    }
}

INSTANTIATE_TEST_SUITE_P(Each, Manual, testing::ValuesIn(manualPages()));

using Project = Sandbox;

TEST_F(Project, TheGeneratedPagesAreCurrent) {
    for (const char* page : {"filters.md", "formats.md"}) {
        EXPECT_TRUE(read(Path(FRAGMILL_SOURCE "/docs") / page) == read(helpFile(page))) << "run ./dev docs";
    }
}

TEST_F(Project, TheTestImagesAreWhatTheirCommandsDraw) {
    const Outcome run = sh(
        R"(cp -r $SOURCE/examples $SOURCE/test_images . && cd test_images && rm *.png *.jpg && grep -o 'fragmill render[^`]*' README.md | sh -e &&
                              fragmill compare . $SOURCE/test_images --tolerance 4 --max-failing 0.1%)");  // JPEG magnifies a driver's last bit
    EXPECT_EQ(run.out, "3 passed, 0 failed\n") << run.err;
}

TEST_F(Project, CompletionKnowsCommandsFlagsAndFilters) {
    const auto completing = [&](std::string_view words) {
        return sh(fmt::format(
                      R"(. '{}'; COMP_WORDS=(fragmill {}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _fragmill; echo "${{COMPREPLY[*]}}")",
                      helpFile("fragmill.bash").native(), words))
            .out;
    };
    EXPECT_EQ(completing("co"), "compare compile\n");
    EXPECT_EQ(completing("apply a.png -f s"), "sepia sharpen\n");
    EXPECT_EQ(completing("life --ed"), "--edges\n");
    EXPECT_EQ(completing("life --edges t"), "torus\n");
    const Outcome zsh = sh(fmt::format(
        R"(zsh -fc '_arguments() {{ print -l -- "$@" }}; _alternative() {{ print -- $1 }}; words=(fragmill apply -f); CURRENT=4; . "{}"; _fragmill_steps')",
        helpFile("_fragmill").native()));
    EXPECT_THAT(zsh.out, testing::AllOf(HasSubstr(":STEP:_fragmill_steps"), HasSubstr(" sepia sharpen ")))
        << zsh.err;
}

TEST_F(Project, TheLayerCheckCanFail) {
    const auto check = [&](const char* file, const char* included) {
        write(file, fmt::format("#pragma once\n#include \"{}\"\n", included));
        auto result = sh("$SOURCE/.ci/check-layers .");
        std::filesystem::remove(file);
        return result;
    };
    for (const auto& [file, included] : {std::pair("core/image/a.h", "core/support/error.h"),
                                         {"core/codec/a.h", "core/codec/png/decode.h"},
                                         {"core/life/engine/a.h", "core/life/cells/box.h"},
                                         {"core/pipeline/a.h", "core/gl/texture.h"},
                                         {"cli/a.h", "filters/step/step.h"},
                                         {"tests/any/folder/a.h", "cli/flag.h"}}) {
        EXPECT_EQ(check(file, included).status, 0) << file;
    }
    for (const auto& [file, included, reason] :
         {std::tuple("core/image/a.h", "filters/step/a.h", "a.h:2: core/image may not use filters/step"),
          {"core/support/a.h", "core/image/a.h", "may not use"},
          {"core/codec/png/a.h", "core/codec/a.h", "may not use"},
          {"core/life/cells/a.h", "core/life/rule/a.h", "may not use"},
          {"filters/step/a.h", "filters/recipe/a.h", "may not use"},
          {"cli/a.h", "tests/support/a.h", "may not use"},
          {"core/image/a.h", "../color/a.h", "from the top of the tree"},
          {"filters/step/a.h", "core/gl/texture.h", "behind the executor"},
          {"cli/a.h", "glad/gles2.h", "behind the executor"},
          {"filters/a.h", "cstdint", "has no place"},
          {"core/life/engine/new/a.h", "cstdint", "has no place"},
          {"cli/new/a.cpp", "cstdint", "has no place"}}) {
        const auto result = check(file, included);
        EXPECT_EQ(result.status, 1) << file;
        EXPECT_THAT(result.err, HasSubstr(reason)) << file;
    }
}

}  // namespace
}  // namespace fragmill::test
