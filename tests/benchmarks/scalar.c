/* The yardstick: the two-strategy game as a plain scalar loop. Prints agent-steps a second. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    int m = atoi(argv[1]), N = atoi(argv[2]), D = 1 << m, state = 0;
    long steps = atol(argv[3]), squares = 0;
    signed char *decision = malloc((size_t)N * 2 * D);
    int *score = calloc((size_t)N * 2, sizeof(int));
    for (int i = 0; i < N * 2 * D; i++) decision[i] = rand() & 1 ? 1 : -1;
    for (int i = 0; i < N; i++) score[2 * i + (rand() & 1)] = 1;

    clock_t start = clock();
    for (long t = 0; t < steps; t++) {
        const signed char *now = decision + (size_t)state * N * 2;
        int attendance = 0;
        for (int i = 0; i < N; i++) attendance += now[2 * i + (score[2 * i + 1] > score[2 * i])];
        int gain = attendance < 0 ? 1 : -1;
        for (int i = 0; i < 2 * N; i++) score[i] += gain * now[i];
        state = (2 * state + (attendance < 0)) % D;
        squares += attendance * attendance;
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%g %g\n", (double)N * steps / seconds, squares / (4.0 * N * steps));
    return 0;
}
