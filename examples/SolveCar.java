import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.flexslot.api.FlexSlot;
import org.flexslot.api.Solution;
import org.flexslot.api.SolveOptions;

/** flexslot as a library. Takes an input file and an output folder. */
public final class SolveCar {
    private SolveCar() {}

    public static void main(String[] args) throws IOException {
        FlexSlot car = FlexSlot.read(List.of(Path.of(args[0])), Map.of("protocol", "3.0"));
        car.warnings().forEach(System.err::println);
        Solution solution = car.solve(
                SolveOptions.defaults().withTimeLimit(Duration.ofSeconds(5)),
                progress -> System.err.println("so far: " + progress.slots() + " slots"));
        solution.write(Path.of(args[1]));
        System.out.println(solution.summary());
    }
}
