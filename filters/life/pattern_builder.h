#pragma once

#include <deque>
#include <memory>

#include "filters/life/pattern.h"

namespace fragmill::life {

// Collects what the parser of any format finds.
class PatternBuilder {
public:
    explicit PatternBuilder(std::optional<Rule> ruleOverride) : ruleOverride_(ruleOverride) {}

    // Throws as soon as the cells span more than a board can hold.
    void addRun(Position start, std::int64_t length) {
        if (start.x < least_.x || start.y < least_.y || start.x + length > end_.x || start.y >= end_.y) {
            extend(start, length);
        }
        runs_.push_back({static_cast<std::int32_t>(start.x - anchor_.x),
                         static_cast<std::int32_t>(start.y - anchor_.y), static_cast<std::int32_t>(length)});
    }

    void setRule(std::string_view text);
    [[nodiscard]] bool hasRule() const { return hasRule_; }
    Pattern finish();

    Pattern facts;  // the origin, declared size and generation

private:
    struct Run {
        std::int32_t x, y, length;
    };

    void extend(Position start, std::int64_t length);

    std::optional<Rule> ruleOverride_;
    bool hasRule_ = false;
    Position anchor_;  // the first cell, from which runs are counted
    Position least_;
    Position end_;
    std::deque<Run> runs_;  // never copied as it grows
};

// A number in a pattern file, or an Error.
std::int64_t parseCoordinate(std::string_view text);

// Each parser takes one line at a time, trimmed, and throws without naming the place.
class PatternParser {
public:
    virtual ~PatternParser() = default;
    virtual void readLine(std::string_view line) = 0;
    // After the last line.
    [[nodiscard]] virtual bool looksCutOff() const { return false; }
};

std::unique_ptr<PatternParser> makeRleParser(PatternBuilder& builder);
std::unique_ptr<PatternParser> makePlaintextParser(PatternBuilder& builder);
std::unique_ptr<PatternParser> makeLife106Parser(PatternBuilder& builder);

}  // namespace fragmill::life
