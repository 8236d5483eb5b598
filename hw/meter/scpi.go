package meter

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strconv"
	"strings"
)

const scpiPort = "5025"

func scpiAddress(address string) (string, error) {
	u, err := url.Parse("scpi://" + strings.TrimSuffix(address, "/"))
	if err == nil && u.Hostname() != "" && u.Path == "" && u.User == nil {
		if u.Port() == "" {
			return net.JoinHostPort(u.Hostname(), scpiPort), nil
		}
		if port, err := strconv.ParseUint(u.Port(), 10, 16); err == nil && port > 0 {
			return u.Host, nil
		}
	}
	return "", fmt.Errorf("%.60q is not an instrument's address: write scpi://HOST or scpi://HOST:PORT", address)
}

func checkSCPI(address string, o Options) error {
	if strings.TrimSpace(o.Query) == "" {
		return errors.New(`an SCPI meter needs the query that returns one reading, such as "CALC:MARK1:Y?"`)
	}
	_, err := scpiAddress(address)
	return err
}

func openSCPI(ctx context.Context, address string, o Options) (Meter, error) {
	address, err := scpiAddress(address)
	if err != nil {
		return nil, err
	}
	conn, err := (&net.Dialer{Timeout: DefaultTimeout}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cannot reach the meter at %s (%w): check the address, and that its raw socket server is on", address, err)
	}
	return startLineMeter(ctx, "at "+address, o, conn, conn, conn.Close)
}
