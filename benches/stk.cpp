// Sixteen notes of one STK instrument. For each line of input it renders once, and prints the CPU
// seconds per second of sound. Usage: stk MODEL SECONDS

#include <stk/Bowed.h>
#include <stk/Clarinet.h>
#include <stk/Flute.h>
#include <stk/Plucked.h>
#include <stk/Saxofony.h>

#include <cmath>
#include <ctime>
#include <deque>
#include <iostream>
#include <string>

constexpr int RATE = 48000, BLOCK = 128, NOTES = 16;

// The exact type is known, so no call is virtual.
template <class Model> int serve(int seconds) {
    for (std::string line; std::getline(std::cin, line);) {
        std::deque<Model> voices;
        for (int n = 0; n < NOTES; n++) {
            voices.emplace_back(50.0).noteOn(440 * std::exp2((48 + 2 * n - 69) / 12.0), 0.8);
        }
        double energy = 0;
        const std::clock_t start = std::clock();
        for (int block = 0; block < seconds * RATE / BLOCK; block++) {
            double sum[BLOCK] = {};
            for (Model &voice : voices) {
                for (double &sample : sum) sample += voice.Model::tick();
            }
            for (double sample : sum) energy += sample * sample;
        }
        const double spent = double(std::clock() - start) / CLOCKS_PER_SEC;
        if (!(energy > 1 && std::isfinite(energy))) return 1;
        std::cout << spent / seconds << std::endl;
    }
    return 0;
}

int main(int count, char **arguments) {
    if (count != 3) return 2;
    stk::Stk::setSampleRate(RATE);
    const std::string model = arguments[1];
    const int seconds = std::stoi(arguments[2]);
    if (model == "bowed") return serve<stk::Bowed>(seconds);
    if (model == "clarinet") return serve<stk::Clarinet>(seconds);
    if (model == "saxophone") return serve<stk::Saxofony>(seconds);
    if (model == "flute") return serve<stk::Flute>(seconds);
    if (model == "plucked") return serve<stk::Plucked>(seconds);
    return 2;
}
