//! The instruction sets, and the one door through which a kernel gets to use them.
//!
//! A kernel is written once, against [`Vector`], in safe code. The types that implement the trait
//! are private to this module, and [`Simd::run`] hands one to a kernel only when the CPU has its
//! instructions. That is what makes their safe methods sound.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod buffer;
mod kernel;
mod portable;
mod vector;

pub(crate) use buffer::Buffer;
pub(crate) use kernel::Kernel;
pub(crate) use vector::{Vector, words_of, words_of_mut};

/// A back end of the bit-parallel kernels. Holding one proves that this CPU can run it.
///
/// All back ends give the same results.
///
/// ```
/// use lcs_core::Simd;
///
/// assert_eq!(Simd::available().next(), Some(Simd::detect()));
/// assert_eq!(Simd::available().last().unwrap().name(), "portable");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    Portable,
}

/// The size of a back end's vectors and what they cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Traits {
    /// Bits in a vector.
    pub lanes: usize,
    /// Nanoseconds for one logic instruction in a busy loop, measured on Zen 4.
    pub instruction_ns: f64,
    /// Whether one instruction evaluates any function of three vectors. Such back ends also have
    /// 32 registers in place of 16, and vectors of half the width.
    pub ternary: bool,
}

impl Traits {
    pub const AVX512: Self = Self { lanes: 512, instruction_ns: 0.19, ternary: true };
}

impl Simd {
    /// The fastest back end of this CPU.
    pub fn detect() -> Self {
        Self::available().next().unwrap_or(Self(Level::Portable))
    }

    /// Every back end of this CPU, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [
            #[cfg(target_arch = "x86_64")]
            avx512::is_available().then_some(Level::Avx512),
            #[cfg(target_arch = "x86_64")]
            avx2::is_available().then_some(Level::Avx2),
            Some(Level::Portable),
        ];
        levels.into_iter().flatten().map(Self)
    }

    /// `"avx512"`, `"avx2"` or `"portable"`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "avx2",
            Level::Portable => "portable",
        }
    }

    pub(crate) fn traits(self) -> Traits {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => Traits::AVX512,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => Traits { lanes: 256, instruction_ns: 0.10, ternary: false },
            Level::Portable => Traits { lanes: 128, instruction_ns: 0.11, ternary: false },
        }
    }

    /// Runs `kernel` on this back end's widest vectors.
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            // SAFETY: `available` is the only source of this level, and it has asked the CPU.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512::run(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2::run(kernel) },
            Level::Portable => kernel.run::<portable::Pair>(),
        }
    }

    /// Runs `kernel` on vectors of half the width, where [`Traits::ternary`] says there are any.
    pub(crate) fn run_half<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            // SAFETY: as in `run`.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512::run_half(kernel) },
            _ => self.run(kernel),
        }
    }
}

impl Default for Simd {
    fn default() -> Self {
        Self::detect()
    }
}

/// Returns `word`, and keeps it in a general register.
///
/// Left alone, the compiler gathers the word kernel's state in SSE registers and moves it out and
/// back for every addition, which halves its speed.
#[inline(always)]
pub(crate) fn scalar(#[allow(unused_mut)] mut word: u64) -> u64 {
    // SAFETY: the assembly is a comment, and does nothing.
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    unsafe {
        std::arch::asm!("/* {} */", inout(reg) word, options(pure, nomem, nostack, preserves_flags));
    }
    word
}
