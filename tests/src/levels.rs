//! The instruction sets that the engine has code for.

use tactus_engine::SimdLevel;

/// Those that this processor has, with their names. The best is first, and the plainest last.
pub fn simd_levels() -> Vec<(&'static str, SimdLevel)> {
    #[cfg(target_arch = "x86_64")]
    {
        let best = SimdLevel::new();
        let avx512 = best.as_avx512().map(|it| ("AVX-512", SimdLevel::Avx512(it)));
        let avx2 = best.as_avx2().map(|it| ("AVX2", SimdLevel::Avx2(it)));
        avx512.into_iter().chain(avx2).chain([("SSE2", SimdLevel::baseline())]).collect()
    }
    #[cfg(not(target_arch = "x86_64"))]
    vec![(if cfg!(target_arch = "aarch64") { "NEON" } else { "plain" }, SimdLevel::baseline())]
}
