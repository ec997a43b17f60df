#include "core/golden/file_cases.h"

#include <algorithm>
#include <array>
#include <functional>

#include "core/codec/file_kind.h"
#include "core/support/encoding.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"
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

bool hasShaderExtension(const Path& file) {
    const std::string extension = extensionOf(file);
    const auto isOfKind = [&](const FileKind& kind) {
        return kind.family == FileFamily::Shader && kind.isSupported() &&
               std::ranges::count(kind.extensions, extension) > 0;
    };
    return isAmongWords(extension, "json vs vsh") || std::ranges::any_of(fileKinds(), isOfKind);
}

bool isShaderFile(const Path& file) {
    if (extensionOf(file) != "json") return hasShaderExtension(file);
    try {
        return decodeText(peekAtFile(file, limits::kShaderBytes)).find("\"renderpass\"") != std::string::npos;
    } catch (const Error&) {
        return true;  // Its case will tell why it cannot be read.
    }
}

}  // namespace fragmill
