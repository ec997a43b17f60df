#include "core/golden/file_cases.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <functional>

#include "core/support/encoding.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"
#include "core/system/glob.h"
#include "core/system/input_file.h"

namespace fragmill {
namespace {

// In one pass, so that braces in a file's own name are left alone.
std::string filled(std::string_view text, const Path& file,
                   const std::function<std::string(std::string)>& spelt) {
    const std::array<std::pair<std::string_view, std::string>, 3> fields{
        {{"{file}", file},
         {"{dir}", file.has_parent_path() ? file.parent_path() : "."},
         {"{name}", file.stem()}}};
    std::string result;
    while (!text.empty()) {
        const auto* field =
            std::ranges::find_if(fields, [&](const auto& known) { return text.starts_with(known.first); });
        result += field != fields.end() ? spelt(field->second) : std::string(1, text.front());
        text.remove_prefix(field != fields.end() ? field->first.size() : 1);
    }
    return result;
}

std::string asTomlGlob(const std::string& literal, std::string_view rest = "") {
    std::string text = "\"";
    for (const char c : literal) {
        if (std::string_view("*?[\\").find(c) != std::string_view::npos) text += R"(\\)";
        text += c == '"' || c == '\\' || (c >= 0 && c < ' ') ? fmt::format("\\u{:04X}", static_cast<int>(c))
                                                             : std::string(1, c);
    }
    return text.append(rest) + '"';
}

bool canBeRendered(const Path& file) {
    const Bytes bytes = peekAtFile(file, limits::kShaderBytes);
    std::string text = decodeText(bytes);
    std::erase_if(text, [](unsigned char c) { return std::isspace(c) != 0; });
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    if (extensionOf(file) == "json") return has("\"renderpass\"");
    return (has("main(") || has("mainImage") || has("transition(")) && !has("@reads") && !has("gl_Position");
}

}  // namespace

std::vector<std::string> wordsForFile(std::vector<std::string> words, const Path& file) {
    for (std::size_t i = 1; i < words.size(); ++i) {
        const bool isStep = words[0] == "render" || words[i - 1] == "-f" || words[i - 1] == "--filter" ||
                            words[i].starts_with("--filter=");
        const bool wasFlag = words[i].starts_with('-');
        words[i] = filled(words[i], file, [&](std::string value) {
            return isStep ? replaceAll(std::move(value), ":", "\\:") : value;
        });
        if (words[i].starts_with('-') && !wasFlag) words[i] = Path(".") / words[i];
    }
    return words;
}

std::string textForFile(std::string_view text, const Path& file) {
    return filled(text, file, std::identity{});
}

std::string caseNameForFile(const std::string& name, const Path& file) {
    Path inside;
    for (const Path& part : file.lexically_normal().relative_path()) {
        if (part != "..") inside /= part;
    }
    return Path(textForFile(name, inside)).lexically_normal();
}

std::string suiteFor(const Path& shaders, const Path& suite,
                     const std::function<bool(const Path&)>& isFilter) {
    const Path below = std::filesystem::proximate(std::filesystem::absolute(shaders),
                                                  std::filesystem::absolute(suite).parent_path());
    std::vector<std::string> tables;
    for (const std::string_view extension : {"frag", "fs", "fsh", "glsl", "json"}) {
        const std::string pattern = fmt::format("**/*.{}", extension);
        const std::vector<Path> files = filesMatching(pattern, shaders);
        const char* name = tables.empty() ? "{dir}/{name}" : "{file}";
        const auto addTable = [&](const std::string& keys, std::string_view run) {
            tables.push_back(
                fmt::format("[[case]]\n{}name = \"{}\"\nrun = \"{} --time 1\"\n", keys, name, run));
        };
        std::vector<std::string> others;
        for (const Path& file : files) {
            const bool takesInput = isFilter(shaders / file);
            if (takesInput || !canBeRendered(shaders / file)) others.push_back(asTomlGlob(below / file));
            if (takesInput)
                addTable(fmt::format("each = {}\n", others.back()),
                         fmt::format("apply {} -f {{file}}", kInputOfFilters));
        }
        if (others.size() == files.size()) continue;
        addTable(fmt::format("each = {}\n{}", asTomlGlob(below / "", pattern),
                             others.empty() ? "" : fmt::format("except = [{}]\n", join(others, ", "))),
                 "render {file} --size 256x144");
    }
    if (tables.empty())
        throw SetupError("{}: there is no shader with a main() or mainImage() in this folder",
                         nameOf(shaders));
    return "tolerance = 1\n# check = true  # also fail on what GLSL leaves undefined\n\n" +
           join(tables, "\n");
}

}  // namespace fragmill
