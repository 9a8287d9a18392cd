// Prints how many cells a second one core could do if a cell took nothing but its two ternary
// instructions. It needs AVX-512.

#include <stdio.h>
#include <time.h>

// Twelve instructions that do not wait for each other, and so six cells.
#define STEP(to) "vpternlogq $0xba, %%zmm14, %%zmm15, %%zmm" #to "\n"
#define ROUND STEP(0) STEP(1) STEP(2) STEP(3) STEP(4) STEP(5) STEP(6) STEP(7) STEP(8) STEP(9) STEP(10) STEP(11)

enum { CELLS = 6, ROUNDS = 200 * 1000 * 1000, LANES = 512 };

int main(void) {
    clock_t start = clock();
    for (int round = 0; round < ROUNDS; round++) {
        __asm__ volatile(ROUND ::: "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7",
                         "xmm8", "xmm9", "xmm10", "xmm11");
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%g\n", (double)CELLS * LANES * ROUNDS / seconds);
}
