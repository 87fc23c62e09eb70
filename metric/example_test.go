package metric_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/metric"
)

func ExampleFromColumns() {
	age, income := []float64{30, 40, 50}, []float64{20_000, 60_000, 40_000}
	space, err := metric.FromColumns([][]float64{age, income}, metric.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f standard deviations\n", space.Distance(0, 1))
	// Output: 2.236 standard deviations
}

func ExampleFromFunc() {
	hours := []int{23, 1, 12}
	aroundTheClock := metric.FromFunc(len(hours), func(i, j int) float64 {
		ahead := (hours[i] - hours[j] + 24) % 24
		return float64(min(ahead, 24-ahead))
	})
	fmt.Println(aroundTheClock.Distance(0, 1))
	// Output: 2
}
