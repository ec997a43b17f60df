// The functions that Shadertoy adds under WebGL 1, to stand in for some of GLSL ES 3.00. This file is only ever
// validated, so the bodies do not matter; a shader that defines one of these again is refused.

vec4 texture(sampler2D image, vec2 at) { return vec4(0.0); }
vec4 texture(sampler2D image, vec2 at, float bias) { return vec4(0.0); }
vec4 texture(samplerCube image, vec3 at) { return vec4(0.0); }
vec4 texture(samplerCube image, vec3 at, float bias) { return vec4(0.0); }
vec4 textureLod(sampler2D image, vec2 at, float level) { return vec4(0.0); }
vec4 textureGrad(sampler2D image, vec2 at, vec2 across, vec2 up) { return vec4(0.0); }

float round(float x) { return x; }
vec2 round(vec2 x) { return x; }
vec3 round(vec3 x) { return x; }
vec4 round(vec4 x) { return x; }
float trunc(float x, float steps) { return x; }

mat3 transpose(mat3 m) { return m; }
float determinant(mat2 m) { return 0.0; }
float determinant(mat4 m) { return 0.0; }
mat2 inverse(mat2 m) { return m; }
mat4 inverse(mat4 m) { return m; }

float sinh(float x) { return x; }
float cosh(float x) { return x; }
float tanh(float x) { return x; }
float coth(float x) { return x; }
float sech(float x) { return x; }
float csch(float x) { return x; }
float asinh(float x) { return x; }
float acosh(float x) { return x; }
float atanh(float x) { return x; }
float acoth(float x) { return x; }
float asech(float x) { return x; }
float acsch(float x) { return x; }
