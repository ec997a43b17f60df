#pragma once

#include "core/shader_check/sites.h"

// Finds the variables that GLSL gives no value at first, and words what it means to read one too early.
namespace fragmill::shader_check {

class UnwrittenVariables {
public:
    // The module's source went through withUnwrittenLocalsMarked().
    explicit UnwrittenVariables(const Module& module);

    // The variables, and whatever a whole array or struct may be copied to from them.
    [[nodiscard]] const Ids& holders() const { return holders_; }
    // Returns the variables that lose their value just before the instruction runs.
    [[nodiscard]] std::vector<Id> forgottenBefore(const Instruction& instruction) const;
    // Whether the instruction only stores the zero that fragmill gives where GLSL gives nothing.
    [[nodiscard]] bool isStandIn(const Instruction& store) const { return standIns_.contains(&store); }
    // Returns the site for a load of numbers from one of the holders.
    [[nodiscard]] Site siteOf(const Instruction& load) const;
    [[nodiscard]] Site siteOfOutput(Id variable) const;

private:
    struct OutArgument {
        Id function = 0;
        Id parameter = 0;
    };

    void findStores();
    void findOutArguments(const Instruction& call);
    [[nodiscard]] bool startsUnwritten(const Instruction& variable) const;
    [[nodiscard]] std::size_t scalarsIn(const Instruction& type) const;
    [[nodiscard]] glsl::Place startOf(Id function) const;
    void forget(Id variable, const Instruction& before);

    const Module& module_;
    Ids holders_;
    Ids initialised_;  // by a store in the entry point, as globals are
    Ids stored_;
    std::set<const Instruction*> standIns_;
    std::multimap<const Instruction*, Id> forgotten_;
    std::map<Id, OutArgument> outArguments_;
};

}  // namespace fragmill::shader_check
