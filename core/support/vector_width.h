#pragma once

// Chooses between the two versions of the vector code.
namespace fragmill {

// Whether the AVX2 version runs. Otherwise vectors have 128 bits, as on Arm.
bool usesWideVectors();

// Has the whole process use vectors of 128 bits while it lives, so that one machine can test both versions.
class NarrowVectors {
public:
    NarrowVectors();
    NarrowVectors(const NarrowVectors&) = delete;
    NarrowVectors& operator=(const NarrowVectors&) = delete;
    ~NarrowVectors();
};

}  // namespace fragmill
