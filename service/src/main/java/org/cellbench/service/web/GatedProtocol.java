package org.cellbench.service.web;

import java.nio.channels.SocketChannel;
import java.util.Optional;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.tomcat.util.net.NioChannel;
import org.apache.tomcat.util.net.NioEndpoint;
import org.apache.tomcat.util.net.SocketEvent;
import org.apache.tomcat.util.net.SocketProcessorBase;
import org.apache.tomcat.util.net.SocketWrapperBase;

/** Tomcat's HTTP, with each connection passed through a {@link Gate}. Tomcat makes one for each port, by its name. */
public final class GatedProtocol extends Http11NioProtocol {
    private final Gate gate;

    public GatedProtocol() {
        this(new Gate());
    }

    private GatedProtocol(Gate gate) {
        super(new GatedEndpoint(gate));
        this.gate = gate;
    }

    Gate gate() {
        return gate;
    }

    private static final class GatedEndpoint extends NioEndpoint {
        private final Gate gate;

        GatedEndpoint(Gate gate) {
            this.gate = gate;
        }

        /** One thread accepts all of a port's connections, so while it waits here, newcomers cost no memory. */
        @Override
        protected boolean setSocketOptions(SocketChannel socket) {
            gate.awaitRoom();
            // No thread serves the connection before the gate knows it.
            synchronized (gate) {
                boolean accepted = super.setSocketOptions(socket);
                Optional.ofNullable(connections.get(socket)).ifPresent(wrapper -> gate.enter(wrapper, socket));
                return accepted;
            }
        }

        @Override
        protected SocketProcessorBase<NioChannel> createSocketProcessor(
                SocketWrapperBase<NioChannel> first, SocketEvent event) {
            return new SocketProcessor(first, event) {
                @Override
                protected void doRun() {
                    gate.serve(socketWrapper, super::doRun);
                }
            };
        }
    }
}
