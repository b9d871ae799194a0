// Faust's own Cry Baby, with nothing around it but a treadle.
import("stdfaust.lib");
process = ve.crybaby(hslider("wah", 0.5, 0, 1, 0.001));
