package netfile_test

import (
	"fmt"
	"log"

	"github.com/blstune/blstune/configs/netfile"
)

func ExampleParse() {
	const table = `name,mfs_bytes,bag_ms,path
elevator,64,2,FCC1>SW1>ACT1
position,400,4,NAV>SW1>ACT1`
	file, err := netfile.Parse("vls.csv", []byte(table), netfile.Overrides{Assign: []string{"elev*=SCT"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, flow := range file.Network.Flows {
		fmt.Println(flow.Name, flow.Class, flow.MaxFrame, "bit every", flow.BAG, "s")
	}
	// Output:
	// elevator SCT 512 bit every 0.002 s
	// position RC 3200 bit every 0.004 s
}
